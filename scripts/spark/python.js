// Finds a Python with PySpark: the one that KINDLING_PYTHON names, or one made on first use in the user's cache folder.
import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const PYSPARK_VERSION = "4.3.0";

export function sparkPython() {
  if (process.env.KINDLING_PYTHON) return process.env.KINDLING_PYTHON;
  const cache = process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache");
  const folder = join(cache, "kindling", `pyspark-${PYSPARK_VERSION}`);
  const python = join(folder, process.platform === "win32" ? "Scripts" : "bin", "python");
  const ready = join(folder, "ready");
  if (!existsSync(ready)) {
    console.error(`Installing PySpark ${PYSPARK_VERSION} in ${folder}. It needs Java 17 or later.`);
    execFileSync("python3", ["-m", "venv", folder], { stdio: "inherit" });
    execFileSync(python, ["-m", "pip", "install", "--quiet", `pyspark==${PYSPARK_VERSION}`, "pyarrow"], {
      stdio: "inherit",
    });
    writeFileSync(ready, "");
  }
  return python;
}

/** Runs a script with that Python. Any Spark that it starts listens on the loopback address alone. */
export function runPython(script, args = []) {
  const python = sparkPython();
  const env = { ...process.env, SPARK_LOCAL_IP: "127.0.0.1", PYSPARK_PYTHON: python, TZ: "UTC", PYTHONUTF8: "1" };
  execFileSync(python, [script, ...args], { stdio: "inherit", env });
}
