import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { DataFrame, ReadOptions, SparkSession } from "kindling";
import { onTestFinished, vi } from "vitest";
import { folderWith } from "../support/folders.js";
import { plain } from "../support/random-tables.js";

export type Content = string | Uint8Array;

/** Collects what is written to standard error during the running test. */
export function captureWarnings() {
  const warnings: string[] = [];
  const spy = vi.spyOn(process.stderr, "write").mockImplementation((text) => warnings.push(String(text)) > 0);
  onTestFinished(() => spy.mockRestore());
  return warnings;
}

/** A session of its own, in which files are cut every `bytes` bytes. */
export function splittingEvery(spark: SparkSession, bytes: number) {
  const session = spark.newSession();
  session.conf.set("spark.sql.files.maxPartitionBytes", String(bytes));
  return session;
}

export function load(
  spark: SparkSession,
  format: string,
  content: Content | Record<string, Content>,
  options: ReadOptions = {},
) {
  const files =
    typeof content === "string" || content instanceof Uint8Array ? { [`data.${format}`]: content } : content;
  return spark.read.format(format).load(folderWith(files), options);
}

export async function rowsOf(frame: Pick<DataFrame, "collect">) {
  return plain(await frame.collect()) as unknown[][];
}

/** Such as `a:int,b:string`. */
export async function typesOf(frame: DataFrame) {
  return (await frame.schema()).simpleString().slice("struct<".length, -1);
}

/** The part files under a folder, by their relative paths with `ID` for the job's id. */
export function partFiles(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.includes("part-"));
  const general = (name: string) => name.replace(/(part-\d{5})-[\w-]+?(-c\d{3})?(\.[a-z.]+)$/, "$1-ID$2$3");
  return Object.fromEntries(names.sort().map((name) => [general(name), readFileSync(join(folder, name), "utf8")]));
}

/** One way to read a file, and all that must come of it. Without `warning` there must be none. */
export interface ReadCase {
  readonly content: Content | Record<string, Content>;
  readonly options?: ReadOptions;
  readonly types?: string;
  readonly rows?: unknown[][];
  readonly warning?: RegExp;
  readonly error?: RegExp;
}
