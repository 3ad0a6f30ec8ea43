import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { SparkContext } from "kindling";
import { afterAll, onTestFinished } from "vitest";
import { folderWith } from "./folders.js";

type Config = Record<string, string | number | boolean>;

/** A context for the tests of this file or `describe`. KINDLING_TEST_MASTER runs the same tests on a cluster. */
export function useContext(config: Config = {}) {
  const sc = new SparkContext({ master: process.env.KINDLING_TEST_MASTER ?? "local[2]", config });
  afterAll(() => sc.stop());
  return sc;
}

/** A local context for the running test, and the folder that holds its temporary files. */
export function contextWithFolder(config: Config = {}) {
  const folder = folderWith();
  const sc = new SparkContext({ master: "local[2]", config: { "spark.local.dir": folder, ...config } });
  onTestFinished(() => sc.stop());
  return { sc, folder };
}

/** The files at any depth in `folder` whose paths within it hold `part`. */
export function filesUnder(folder: string, part = "") {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.includes(part));
  return names
    .sort()
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());
}
