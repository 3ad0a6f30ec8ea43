import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { documentedFunctions, PAGE } from "../../scripts/spark/reference-page.js";
import { useSpark } from "../support/session.js";

const spark = useSpark();
const entries: { names: string[]; example: string; result: string }[] = documentedFunctions();
const names = entries.flatMap((entry) => entry.names).filter((name) => /^\w/.test(name));

/** The cells that `show` prints, with commas between columns and semicolons between rows. */
async function shown(example: string): Promise<string> {
  const table = await spark.sql(`SELECT ${example}`).showString(20, false);
  const rows = table.trimEnd().split("\n").slice(3, -1);
  return rows.map((row) => row.slice(1, -1).trimEnd().split(/ *\|/).join(", ")).join("; ");
}

test("docs/functions.md is current (npm run docs:functions)", () => {
  const script = fileURLToPath(new URL("../../scripts/function-reference.ts", import.meta.url));
  const page = execFileSync(process.execPath, ["--conditions=kindling-source", "--import=tsx", script, "--print"]);
  expect(readFileSync(PAGE, "utf8").replaceAll("\r\n", "\n")).toBe(page.toString());
  expect(entries).toHaveLength(page.toString().split("\n- **").length - 1);
});

test("there are at least 300 functions, each defined once", () => {
  expect(names.length).toBeGreaterThanOrEqual(300);
  expect(names.filter((name, i) => names.indexOf(name) !== i)).toEqual([]);
});

test.each(entries)("the example of $names.0 gives its result", async ({ example, result }) => {
  expect(await shown(example)).toBe(result);
});

test("every function is called in a case whose answer Spark recorded", () => {
  const folder = new URL("../sql/cases/", import.meta.url);
  const cases = readdirSync(folder).map((file) => readFileSync(new URL(file, folder), "utf8"));
  const called = new Set(
    cases
      .join("\n")
      .toLowerCase()
      .match(/\w+(?= ?\()/g),
  );
  expect(names.filter((name) => !called.has(name))).toEqual([]);
});
