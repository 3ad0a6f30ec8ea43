import { DISCARDED, type LineSource } from "./line-source.js";

/** Lines that are run together, and the number of the first. */
export interface Entry {
  readonly text: string;
  readonly line: number;
}

/** Joins lines into entries. An entry that is unfinished when the input ends is given as it is. */
export async function* entriesOf(
  source: LineSource,
  isWhole: (text: string) => boolean | Promise<boolean>,
): AsyncGenerator<Entry> {
  let lines: string[] = [];
  for (let first = 1; ;) {
    const line = await source.next(lines.length > 0);
    if (line === DISCARDED) {
      lines = [];
      continue;
    }
    if (line !== undefined) lines.push(line);
    const text = lines.join("\n");
    if (text.trim()) {
      if (line !== undefined && !(await isWhole(text))) continue;
      yield { text, line: first };
    }
    if (line === undefined) return;
    first += lines.length;
    lines = [];
  }
}
