import { existsSync } from "node:fs";
import { findSourceMap } from "node:module";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { isKindlingFile, pathOfUrl } from "../inspect/origin.js";
import { findScript } from "../inspect/scripts.js";
import { type LocatedMap, originalPosition, sourceMapOf, type SourcePosition } from "./source-position.js";

const FRAMES = 16;
const UNKNOWN: SourcePosition = { file: "<unknown>", line: 0, column: 0 };

function framesOf(error: Error): NodeJS.CallSite[] {
  const format = Error.prepareStackTrace;
  Error.prepareStackTrace = (_, frames) => frames;
  const frames: unknown = error.stack;
  Error.prepareStackTrace = format;
  return Array.isArray(frames) ? frames : [];
}

/** Tries the cheap places first: only a file that was compiled in memory, unknown to Node, needs the debugger. */
function mapOfFile(name: string, file: string): LocatedMap | undefined {
  const map = findSourceMap(name);
  if (map) return { map, base: pathToFileURL(file) };
  if (existsSync(`${file}.map`)) return sourceMapOf(file, `./${encodeURIComponent(basename(file))}.map`);
  if (!/\.[cm]?tsx?$/.test(file)) return undefined;
  return sourceMapOf(file, findScript(({ url }) => pathOfUrl(url) === file)?.sourceMapURL);
}

function usersPosition(error: Error): SourcePosition {
  for (const frame of framesOf(error)) {
    const name = frame.getFileName();
    if (!name || name.startsWith("node:")) continue;
    const file = pathOfUrl(name) ?? name;
    if (isKindlingFile(file)) continue;
    const compiled = { file, line: frame.getLineNumber() ?? 1, column: frame.getColumnNumber() ?? 1 };
    return originalPosition(compiled, mapOfFile(name, file));
  }
  return UNKNOWN;
}

/** Where the user's code called Kindling. The stack is taken at once, and read only if somebody asks. */
export class CallSite {
  #found: SourcePosition | Error;

  constructor() {
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = FRAMES;
    this.#found = new Error();
    Error.stackTraceLimit = limit;
  }

  get #position(): SourcePosition {
    if (this.#found instanceof Error) this.#found = usersPosition(this.#found);
    return this.#found;
  }

  get file(): string {
    return this.#position.file;
  }

  get line(): number {
    return this.#position.line;
  }

  /** Such as "job.ts:12". */
  toString(): string {
    return this.#position === UNKNOWN ? this.file : `${basename(this.file)}:${this.line}`;
  }
}

export function callSite(): CallSite {
  return new CallSite();
}
