import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path among the walkthroughs' input files. */
export function data(name: string): string {
  return fileURLToPath(new URL(`../data/walkthroughs/${name}`, import.meta.url));
}

let folder: string | undefined = process.argv[2];

/** A path in the folder given on the command line, or else in a new temporary one. */
export function output(name: string): string {
  if (folder === undefined) {
    folder = mkdtempSync(join(tmpdir(), "kindling-walkthrough-"));
    console.error(`Writing to ${folder}`);
  }
  return join(folder, name);
}
