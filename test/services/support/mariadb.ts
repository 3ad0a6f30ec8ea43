import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { aptInstall, freePort, run, startServer } from "./servers.js";

/** Starts an empty MariaDB on loopback, which asks for a password. `options` go to the server. */
export async function startMariadb(options: string[] = []) {
  aptInstall("ls /usr/sbin/mariadbd /usr/bin/mariadb", "mariadb-server-core", "mariadb-client-core");
  const [host, user, password, database] = ["127.0.0.1", "kindling", "test-secret", "kindling"];
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), "kindling-mariadb-"));
  const socket = `--socket=${join(folder, "socket")}`;
  const data = ["--no-defaults", `--datadir=${join(folder, "data")}`, `--user=${userInfo().username}`];
  const quick = ["--innodb-log-file-size=16M", "--innodb-flush-log-at-trx-commit=0", "--innodb-flush-method=nosync"];
  run("mariadb-install-db", [...data, ...quick, "--skip-test-db", "--auth-root-authentication-method=normal"]);
  const network = [`--bind-address=${host}`, `--port=${port}`, socket, "--skip-name-resolve"];
  const server = await startServer(
    "/usr/sbin/mariadbd",
    [...data, ...quick, ...network, ...options],
    /ready for connections/,
  );

  const client = (script: string, ...args: string[]) =>
    execFileSync("mariadb", ["--no-defaults", socket, "-uroot", "-BNr", "--default-character-set=utf8mb4", ...args], {
      input: script,
      encoding: "utf8",
      stdio: "pipe",
    });
  client(`
    DELETE FROM mysql.global_priv WHERE user = 'root' AND host <> 'localhost';
    CREATE DATABASE ${database} CHARACTER SET utf8mb4;
    GRANT ALL ON *.* TO ${user}@'${host}' IDENTIFIED BY '${password}';
    FLUSH PRIVILEGES`);
  /** Runs a script in UTC, stopping at its first error, and gives the rows that it prints, with `|` between the columns. */
  const sql = (script: string) =>
    client(`SET time_zone = '+00:00'; ${script}`, database).replaceAll("\t", "|").split("\n").slice(0, -1);
  const stop = async () => {
    await server.stop();
    rmSync(folder, { recursive: true, force: true });
  };
  return { host, port, user, password, database, sql, stop };
}
