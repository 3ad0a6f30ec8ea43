// Runs docker-compose.yml without Docker: each container's own command, environment and health check, as a process.
// Usage: node scripts/demo-cluster.js [the folder that stands for the image's /app]
import { spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { parse } from "yaml";

const root = fileURLToPath(new URL("..", import.meta.url));
const app = process.argv[2] ?? root;
const { services } = parse(readFileSync(join(root, "docker-compose.yml"), "utf8"), { merge: true });
const entrypoint = JSON.parse(/^ENTRYPOINT (.*)/m.exec(readFileSync(join(root, "Dockerfile"), "utf8"))[1]);

if (spawnSync("redis-server", ["--version"]).error) {
  console.error("The demo needs redis-server on the PATH: apt install redis-server, or brew install redis.");
  process.exit(1);
}

const probe = createServer().listen(0, "127.0.0.1");
await once(probe, "listening");
const { port } = probe.address();
await once(probe.close(), "close");

const folder = mkdtempSync(join(tmpdir(), "kindling-demo-"));
const secrets = new Map();
const containers = [];
process.on("exit", () => {
  for (const { child } of containers) child.kill("SIGKILL");
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

/** Puts a free port, folders of this machine and new secrets in the place of the container's. */
function localize(text, ownFolder) {
  const places = {
    "redis:6379": `127.0.0.1:${port}`,
    6379: port,
    "/shared": join(folder, "shared"),
    "/tmp": ownFolder,
  };
  return text.replace(/\$\{(\w+).*?\}|redis:6379|6379|\/shared|\/tmp/g, (found, variable) => {
    if (variable && !secrets.has(variable)) secrets.set(variable, randomBytes(32).toString("hex"));
    return variable ? secrets.get(variable) : places[found];
  });
}

function start(name, { build, command, environment, healthcheck }) {
  const ownFolder = mkdtempSync(join(folder, `${name}-`));
  const local = (text) => localize(text, ownFolder);
  const env = { ...process.env, TMPDIR: ownFolder };
  for (const [key, value] of Object.entries(environment)) env[key] = local(value);
  const [program, ...args] = (build ? [...entrypoint, ...command] : [...command, "--bind", "127.0.0.1"]).map(local);
  const child = spawn(program, args, { cwd: build ? app : ownFolder, env });
  for (const stream of [child.stdout, child.stderr]) {
    createInterface(stream).on("line", (line) => build && console.log(`${name.padEnd(10)} | ${line}`));
  }
  const isHealthy = () => spawnSync("sh", ["-c", local(healthcheck.test[1])], { env }).status === 0;
  const container = { name, child, ended: once(child, "close"), isHealthy };
  containers.push(container);
  return container;
}

/** Starts a service once those that it depends on are healthy. */
async function up(name) {
  const service = services[name];
  for (const dependency of Object.keys(service.depends_on ?? {})) {
    for (const container of await up(dependency)) {
      for (; !container.isHealthy(); await sleep(250)) {
        if (container.child.exitCode !== null) throw new Error(`${container.name} ended before it was healthy`);
      }
    }
  }
  const count = service.deploy?.replicas ?? 1;
  return Array.from({ length: count }, (_, i) => start(count > 1 ? `${name}-${i + 1}` : name, service));
}

const [driver] = await up("driver");
[process.exitCode] = await driver.ended;
for (const { child, ended } of containers.toReversed()) {
  child.kill("SIGTERM");
  await ended;
}
