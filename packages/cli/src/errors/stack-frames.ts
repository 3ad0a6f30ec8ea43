import { readFileSync } from "node:fs";
import { isAbsolute, join, relative } from "node:path";
import { fileURLToPath } from "node:url";

export interface Frame {
  readonly name: string | undefined;
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

const FRAME = /^\s+at (?:async )?(?:(.*?) \()?(.+):(\d+):(\d+)\)?$/;
const ROOT = fileURLToPath(new URL("..", import.meta.url));
/** With source maps on, Kindling's frames name the files that its bundles were made of. */
const OWN_FOLDERS = [join(ROOT, "dist/"), join(ROOT, "packages/")];
const PACKAGE = /[\\/]node_modules[\\/]/;
const MACHINERY = /[\\/]node_modules[\\/](kindling|tsx|esbuild|sucrase|acorn|piscina|commander)[\\/]/;
const MAX_EXCERPT_WIDTH = 200;

/** The frames of a stack that are neither Node's nor Kindling's. */
export function foreignFrames(stack: string): Frame[] {
  return stack.split("\n").flatMap((text) => {
    const [, name, place, line, column] = FRAME.exec(text) ?? [];
    const file = place?.startsWith("file:") ? fileURLToPath(place) : place;
    if (!file || !isAbsolute(file) || MACHINERY.test(file)) return [];
    if (OWN_FOLDERS.some((folder) => file.startsWith(folder))) return [];
    return { name: name?.endsWith("<anonymous>") ? undefined : name, file, line: Number(line), column: Number(column) };
  });
}

export function describeFrame({ name, file, line, column }: Frame): string {
  const short = relative(process.cwd(), file);
  const place = `${short.startsWith("..") ? file : short}:${line}:${column}`;
  return name ? `at ${name} (${place})` : `at ${place}`;
}

/** The innermost line that the user wrote, with a mark under the column. Empty if it cannot be shown. */
export function excerptOf(frames: readonly Frame[]): string[] {
  const frame = frames.find(({ file }) => !PACKAGE.test(file));
  const text = frame && linesOf(frame.file)[frame.line - 1];
  if (!frame || !text || text.length > MAX_EXCERPT_WIDTH) return [];
  const number = String(frame.line);
  const indent = text.slice(0, frame.column - 1).replace(/[^\t]/g, " ");
  return [`${number} | ${text}`, `${" ".repeat(number.length)} | ${indent}^`];
}

function linesOf(file: string): string[] {
  try {
    return readFileSync(file, "utf8").split(/\r?\n/);
  } catch {
    // What was typed into the shell has no file.
    return [];
  }
}
