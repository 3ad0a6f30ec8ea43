import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith } from "../../support/folders.js";
import { until } from "./cluster.js";

/** Holds tasks, with their threads blocked, so that a test decides what happens while they run. */
export function gate() {
  const folder = folderWith();
  const opened = join(folder, "open");
  return {
    /** For tasks. */
    pass() {
      if (!existsSync(opened)) writeFileSync(join(folder, String(process.pid)), "");
      while (!existsSync(opened)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    },
    reachedBy: (executors: number) => until(() => readdirSync(folder).length >= executors),
    open: () => writeFileSync(opened, ""),
  };
}
