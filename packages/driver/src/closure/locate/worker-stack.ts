import { slotsOf } from "../inspect/function-slots.js";
import { originOf, pathOfUrl, sharedModuleAt } from "../inspect/origin.js";
import { textOfScript } from "../inspect/scripts.js";
import { applyEdits, type Edit, offsetBeforeEdits } from "../syntax/edits.js";
import { originalPosition, shortPath, sourceMapOf, type SourcePosition } from "./source-position.js";

/** Workers name a function's script by a number. Its file is looked up only if it fails, which keeps capture quick. */
const sent = new Map<number, { readonly fn: WeakRef<object>; readonly edits: readonly Edit[] }>();
const numbers = new WeakMap<object, number>();
const collected = new FinalizationRegistry<number>((number) => sent.delete(number));
let counted = 0;

const SCRIPT = "kindling-closure-";
const FRAME = new RegExp(`${SCRIPT}(\\d+):(\\d+):(\\d+)`, "g");
const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;

export function scriptNameFor(fn: object, edits: readonly Edit[]): string {
  let number = numbers.get(fn);
  if (number === undefined) {
    numbers.set(fn, (number = counted++));
    collected.register(fn, number);
  }
  sent.set(number, { fn: new WeakRef(fn), edits });
  return SCRIPT + number;
}

function lineStarts(text: string): number[] {
  return [0, ...Array.from(text.matchAll(LINE_BREAK), (match) => match.index + match[0].length)];
}

/** Where an offset within a function's text is in the user's file. */
function positionIn(fn: object, offset: number): { position: SourcePosition; isUsers: boolean } | undefined {
  const slots = slotsOf(fn);
  const { script, kind } = originOf(slots);
  if (!script || !slots.location) return undefined;
  const text = textOfScript(script.scriptId);
  const starts = lineStarts(text);
  const shiftOf = (line: number) => (line === 0 ? script.startColumn : 0);
  // The engine's location lies somewhere within the function: at its parameters, or at a class's constructor.
  const anchorLine = slots.location.lineNumber - script.startLine;
  const anchor = starts[anchorLine] + (slots.location.columnNumber ?? 0) - shiftOf(anchorLine);
  const start = text.lastIndexOf(Function.prototype.toString.call(fn), anchor);
  const at = start < 0 ? anchor : start + offset;
  const line = starts.findLastIndex((lineStart) => lineStart <= at);
  const file = pathOfUrl(script.url) ?? (script.url || "<anonymous>");
  const compiled = { file, line: script.startLine + line + 1, column: at - starts[line] + shiftOf(line) + 1 };
  const position = originalPosition(compiled, sourceMapOf(file, script.sourceMapURL));
  // A bundle holds packages too, which only its source map tells apart.
  return { position, isUsers: kind === "user" && !sharedModuleAt(position.file, "module") };
}

/** Such as "job.ts:12". Undefined for a function that the user did not write. */
export function usersLocationOf(fn: object): string | undefined {
  const found = positionIn(fn, 0);
  return found?.isUsers ? `${shortPath(found.position.file)}:${found.position.line}` : undefined;
}

export interface MappedStack {
  readonly stack: string;
  /** The innermost frame of the user's code, as in "job.ts:12:5". */
  readonly location?: string;
}

/** Puts the user's files, lines and columns into the stack of an error that was thrown in a worker. */
export function mapWorkerStack(stack: string): MappedStack {
  let location: string | undefined;
  const mapped = stack.replace(FRAME, (frame, number: string, line: string, column: string) => {
    const entry = sent.get(Number(number));
    const fn = entry?.fn.deref();
    if (!entry || !fn) return frame;
    const edited = applyEdits(Function.prototype.toString.call(fn), entry.edits);
    const offset = (lineStarts(edited)[Number(line) - 1] ?? 0) + Number(column) - 1;
    const found = positionIn(fn, offsetBeforeEdits(offset, entry.edits));
    if (!found) return frame;
    const place = `:${found.position.line}:${found.position.column}`;
    if (found.isUsers) location ??= shortPath(found.position.file) + place;
    return found.position.file + place;
  });
  return { stack: mapped, location };
}
