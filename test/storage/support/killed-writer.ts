// Writes files as a driver does, and sends itself SIGKILL just before its nth change to the disk.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { save } from "./storage.js";

const [folder, files, options, step] = JSON.parse(process.argv[2]);

let left = step;
for (const name of ["mkdirSync", "writeSync", "renameSync", "rmSync", "rmdirSync"] as const) {
  const original = fs[name] as (...args: unknown[]) => never;
  fs[name] = (...args: unknown[]) => {
    if (left-- === 0) process.kill(process.pid, "SIGKILL");
    return original(...args);
  };
}
syncBuiltinESMExports();

await save(folder, files, options);
