import { expect, onTestFinished, test, vi } from "vitest";
import { useSpark } from "../support/session.js";

const spark = useSpark();

const mixed = spark.sql(String.raw`SELECT '東京\ta' AS s, 1E10 AS d, binary('ab') AS b, array(1, NULL) AS a,
  timestamp'2020-01-01 00:00:00.12' AS t, int(NULL) AS n`);
const text = (value: string) => spark.createDataFrame([[value]], "s STRING");

// Every table here is what Spark prints.
test.each([
  [
    () => mixed.showString(),
    String.raw`+-------+------+-------+---------+--------------------+----+
|      s|     d|      b|        a|                   t|   n|
+-------+------+-------+---------+--------------------+----+
|東京\ta|1.0E10|[61 62]|[1, NULL]|2020-01-01 00:00:...|NULL|
+-------+------+-------+---------+--------------------+----+
`,
  ],
  [
    () => mixed.select("t", "n").showString(false),
    `+${"-".repeat(22)}+----+\n|t${" ".repeat(21)}|n   |\n+${"-".repeat(22)}+----+\n|2020-01-01 00:00:00.12|NULL|\n+${"-".repeat(22)}+----+\n`,
  ],
  [() => mixed.select("d", "n").showString(1, 3), "+---+---+\n|  d|  n|\n+---+---+\n|1.0|NUL|\n+---+---+\n"],
  [() => text("😀😀").showString(), "+----+\n|   s|\n+----+\n|😀😀|\n+----+\n"],
  [() => text("한한한한한").showString(1, 4), "+-----+\n|    s|\n+-----+\n|한...|\n+-----+\n"],
  [() => spark.range(12).showString(1), "+---+\n| id|\n+---+\n|  0|\n+---+\nonly showing top 1 row"],
  [() => spark.range(12).showString(0), "+---+\n| id|\n+---+\n+---+\nonly showing top 0 rows"],
  [() => spark.range(0).showString(), "+---+\n| id|\n+---+\n+---+\n"],
  [() => spark.range(2).select().showString(), "++\n||\n++\n||\n||\n++\n"],
  [
    () => spark.range(12).showString(2, 20, true),
    "-RECORD 0--\n id  | 0   \n-RECORD 1--\n id  | 1   \nonly showing top 2 rows",
  ],
  [() => spark.range(0).showString({ vertical: true }), "(0 rows)"],
])("table %#", async (print, expected) => {
  expect(await print()).toBe(expected);
});

test("show, printSchema and explain print to standard output", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => undefined);
  onTestFinished(() => log.mockRestore());
  const frame = text("100%s");
  await frame.show();
  await frame.printSchema();
  await frame.explain(true);
  expect(log.mock.calls).toEqual([
    [await frame.showString()],
    ["root\n |-- s: string (nullable = true)\n"],
    [expect.stringMatching(/Optimized Logical Plan.*Physical Plan/s)],
  ]);
});
