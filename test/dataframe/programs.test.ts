import { readFileSync } from "node:fs";
import type { DataFrame } from "kindling";
import { expect, test } from "vitest";
import { useSpark } from "../support/session.js";
import { programs, TABLES, type Tables } from "./programs.js";

const spark = useSpark();
const tables = Object.fromEntries(Object.entries(TABLES).map(([name, sql]) => [name, spark.sql(sql)]));
const all = programs({ ...tables, spark } as Tables);
const lines = readFileSync(new URL("answers.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n");
const answers = new Map(lines.map((line) => JSON.parse(line)).map(({ name, ...answer }) => [name, answer]));

async function answerOf(frame: DataFrame, ordered: boolean) {
  const printed = (await frame.showString(1000, false)).split("\n").slice(3, -2);
  const rows = printed.map((line) => line.slice(1, -1).replace(/ +(?=\||$)/g, ""));
  return { columns: (await frame.dtypes()).map((column) => column.join(" ")), rows: ordered ? rows : rows.sort() };
}

test.each(Object.keys(all))("%s", async (name) => {
  const expected = answers.get(name);
  if (expected.error) expect(all[name]).toThrow(expect.objectContaining({ code: expected.error }));
  else expect(await answerOf(all[name](), name.startsWith("ordered"))).toEqual(expected);
});
