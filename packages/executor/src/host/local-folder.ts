import { mkdirSync, mkdtempSync, readdirSync, readlinkSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { join, resolve } from "node:path";
import { localFailure } from "#storage";
import { hashKey } from "../keys/hash-key.js";

/** Makes a private folder for this process under `parent`, and removes those of processes that died. */
export function createLocalFolder(parent: string): string {
  const prefix = `kindling-${(hashKey(processSpace()) >>> 0).toString(36)}-`;
  try {
    mkdirSync(parent, { recursive: true });
    for (const name of readdirSync(parent)) {
      const owner = name.startsWith(prefix) ? /^(\d+)-\w{6}$/.exec(name.slice(prefix.length)) : null;
      if (owner && !isAlive(Number(owner[1]))) removeLocalFolder(join(parent, name));
    }
    return mkdtempSync(resolve(parent, `${prefix}${process.pid}-`));
  } catch (error) {
    throw localFailure("create a folder in spark.local.dir,", parent, error);
  }
}

export function removeLocalFolder(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // Another user's, or still in use: a later process tries again.
  }
}

/** A process id means something only on its own machine, and in its own container. */
function processSpace(): string {
  try {
    return hostname() + readlinkSync("/proc/self/ns/pid");
  } catch {
    return hostname();
  }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}
