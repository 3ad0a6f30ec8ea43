// Reads docs/functions.md, which lists every function that Kindling offers.
import { readFileSync } from "node:fs";

export const PAGE = new URL("../../docs/functions.md", import.meta.url);

/** Each entry's names, example and the example's result. */
export function documentedFunctions() {
  const entries = readFileSync(PAGE, "utf8").matchAll(/^- (\*\*`.*?\*\*): .*\r?\n {2}`(.*)` → `(.*)`\r?$/gm);
  return Array.from(entries, ([, heading, example, result]) => ({
    names: Array.from(heading.matchAll(/\*\*`([^(`]+)/g), ([, name]) => name),
    example,
    result,
  }));
}
