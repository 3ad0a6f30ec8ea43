import { inspect, types } from "node:util";
import { runInNewContext } from "node:vm";
import { paint } from "../colors.js";
import { describeFrame, excerptOf, foreignFrames } from "./stack-frames.js";

const MAX_CAUSES = 5;
const MAX_FRAMES = 10;

const isError = (value: unknown): value is Error => value instanceof Error || types.isNativeError(value);

/** By name, because a job may use another copy of Kindling than the command does. */
function codeOf(error: Error): string | undefined {
  return error.name === "KindlingError" ? String(Reflect.get(error, "code")) : undefined;
}

function causesOf(error: unknown): unknown[] {
  const chain = [error];
  for (let link = error; isError(link) && link.cause !== undefined && chain.length <= MAX_CAUSES;) {
    chain.push((link = link.cause));
  }
  return chain;
}

function headline(error: unknown): string {
  if (!isError(error)) return `${paint("red", "Thrown", process.stderr)}: ${inspect(error)}`;
  const code = codeOf(error);
  return `${paint("red", code ? `Error [${code}]` : error.name, process.stderr)}: ${error.message}`;
}

const SYNTAX_PLACE = /^(?!node:|evalmachine)\S.*:\d+\n.*\n\s*\^+/;

/**
 * Node puts the place of a syntax error before the stack's first line: "file:line", the line and a marker. For an ES
 * module it does so only once the error is fatal, or has passed through node:vm.
 */
function placeOfSyntaxError(error: unknown): string[] {
  if (!isError(error) || error.name !== "SyntaxError") return [];
  try {
    runInNewContext("throw error", { error });
  } catch {
    // It was thrown for the effect on its stack.
  }
  const place = SYNTAX_PLACE.exec(error.stack ?? "")?.[0].replace(/^file:\/\//, "");
  return place ? ["", ...place.split("\n").map((line) => `  ${line}`)] : [];
}

function describe(error: unknown): string {
  const chain = causesOf(error);
  const lines = [headline(error), ...placeOfSyntaxError(error)];
  for (const cause of chain.slice(1)) {
    const isTold = lines.join("\n").includes(isError(cause) ? cause.message : String(cause));
    if (!isTold) lines.push(`Caused by ${headline(cause)}`);
  }
  if (error instanceof AggregateError) lines.push(...error.errors.map((each) => `  ${headline(each)}`));
  const frames = chain.toReversed().flatMap((link) => (isError(link) ? foreignFrames(link.stack ?? "") : []));
  const excerpt = excerptOf(frames);
  if (excerpt.length > 0) lines.push("", ...excerpt.map((line) => `  ${line}`));
  const places = [...new Set(frames.map(describeFrame))].slice(0, MAX_FRAMES);
  return [...lines, ...places.map((place) => paint("dim", `    ${place}`, process.stderr))].join("\n");
}

/** Prints an error with the user's frames alone. A bug of Kindling's, or KINDLING_DEBUG=1, gets the whole stack. */
export function reportError(error: unknown): void {
  const inFull = process.env.KINDLING_DEBUG || (isError(error) && codeOf(error) === "INTERNAL_ERROR");
  process.stderr.write(`${inFull ? inspect(error) : describe(error)}\n`);
}
