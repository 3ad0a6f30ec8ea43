/** Replaces the text from `start` to `end` of a function's source. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Generated names start with this, which users' names do not. */
export const GENERATED = "$kindling$";

export function inOrder(edits: readonly Edit[]): Edit[] {
  return edits.toSorted((a, b) => a.start - b.start);
}

/** `edits` are in order and do not overlap. */
export function applyEdits(source: string, edits: readonly Edit[]): string {
  let edited = "";
  let copied = 0;
  for (const { start, end, text } of edits) {
    edited += source.slice(copied, start) + text;
    copied = end;
  }
  return edited + source.slice(copied);
}

/** Where a position in the edited text was before the edits. */
export function offsetBeforeEdits(offset: number, edits: readonly Edit[]): number {
  let growth = 0;
  for (const { start, end, text } of edits) {
    if (offset < start + growth) break;
    if (offset < start + growth + text.length) return start;
    growth += text.length - (end - start);
  }
  return offset - growth;
}
