import { existsSync, readFileSync } from "node:fs";
import { SourceMap, type SourceMapPayload } from "node:module";
import { isAbsolute, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { pathOfUrl } from "../inspect/origin.js";

/** Lines and columns count from 1. */
export interface SourcePosition {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A source map, and the address that its sources are relative to. */
export interface LocatedMap {
  readonly map: SourceMap;
  readonly base: URL;
}

const maps = new Map<string, LocatedMap | undefined>();

function readMap(file: string, mapUrl: string): LocatedMap | undefined {
  const script = pathToFileURL(file);
  const inline = /^data:[^,]*;base64,/.exec(mapUrl);
  const base = inline ? script : new URL(mapUrl, script);
  if (!inline && (base.protocol !== "file:" || !existsSync(base))) return undefined;
  const json = inline ? Buffer.from(mapUrl.slice(inline[0].length), "base64") : readFileSync(base);
  try {
    return { map: new SourceMap(JSON.parse(json.toString()) as SourceMapPayload), base };
  } catch {
    // A damaged map must not hide the error that is being located.
    return undefined;
  }
}

/** The map that a script names in its sourceMappingURL comment. */
export function sourceMapOf(file: string, mapUrl: string | undefined): LocatedMap | undefined {
  if (!mapUrl) return undefined;
  if (!maps.has(file)) maps.set(file, readMap(file, mapUrl));
  return maps.get(file);
}

/** Where a position of compiled code is in the file that the user wrote. */
export function originalPosition(position: SourcePosition, located: LocatedMap | undefined): SourcePosition {
  const entry = located?.map.findEntry(position.line - 1, position.column - 1);
  if (!located || !entry || !("originalSource" in entry) || !entry.originalSource) return position;
  const { originalSource: source, originalLine, originalColumn } = entry;
  const file = isAbsolute(source) ? source : (pathOfUrl(new URL(source, located.base).href) ?? source);
  return { file, line: originalLine + 1, column: originalColumn + 1 };
}

/** A path from the working folder, if the file lies within it. */
export function shortPath(file: string): string {
  const short = isAbsolute(file) ? relative(process.cwd(), file) : file;
  return short.startsWith("..") ? file : short;
}
