import { type DataFrame, functions as F } from "kindling";
import { expect, test } from "vitest";
import { useSpark } from "../support/session.js";

const spark = useSpark();
const repeat = (count: number, item: (i: number) => string, separator = ", ") =>
  Array.from({ length: count }, (_, i) => item(i)).join(separator);
const wide = `(SELECT ${repeat(1000, (i) => `id + ${i} AS c${i}`)} FROM range(1, 2))`;

test.each([
  ["1,000 columns", `SELECT c999 FROM (SELECT DISTINCT * FROM ${wide})`, 1000],
  ["a sum of 1,000 columns", `SELECT ${repeat(1000, (i) => `c${i}`, " + ")} FROM ${wide}`, 500_500],
  ["1,000 aggregates", `SELECT ${repeat(1000, (i) => `sum(c${999 - i})`)} FROM ${wide}`, 1000],
  ["an IN list of 10,000", `SELECT count(*) FROM range(100) WHERE id IN (${repeat(10_000, (i) => `${i * 2}`)})`, 50],
  ["5,000 ORs", `SELECT count(*) FROM range(100) WHERE ${repeat(5000, (i) => `id = ${i * 2}`, " OR ")}`, 50],
  ["5,000 ANDs", `SELECT count(*) FROM range(100) WHERE ${repeat(5000, (i) => `id <> ${i * 2}`, " AND ")}`, 50],
  ["1,000 WHENs", `SELECT CASE id ${repeat(1000, (i) => `WHEN ${i} THEN ${-i}`, " ")} END FROM range(999, 1000)`, -999],
  ["1,500 UNIONs", `SELECT count(*) FROM (${repeat(1500, (i) => `SELECT ${i % 7}`, " UNION ")})`, 7],
  ["10,000 rows of VALUES", `SELECT count(*) FROM VALUES ${repeat(10_000, (i) => `(${i}, 'x')`)}`, 10_000],
  [
    "200 CTEs",
    `WITH t0 AS (SELECT 0 x), ${repeat(200, (i) => `t${i + 1} AS (SELECT x + 1 x FROM t${i})`)} TABLE t200`,
    200,
  ],
  [
    "60 aliases that each double the last",
    `SELECT c60 FROM (SELECT id c0, ${repeat(60, (i) => `c${i} + c${i} c${i + 1}`)} FROM range(1, 2))`,
    2n ** 60n,
  ],
])("a query with %s", async (_, text, expected) => {
  expect((await spark.sql(text).collect())[0][0]).toBe(expected);
});

test("1,000 chained withColumns", async () => {
  let df: DataFrame = spark.range(1).toDF("c0");
  for (let i = 1; i <= 1000; i++) df = df.withColumn(`c${i}`, df.col(`c${i - 1}`).plus(1));
  expect([...(await df.collect())[0]]).toEqual(Array.from({ length: 1001 }, (_, i) => i));
});

test("3,000 conditions joined by Column.or", async () => {
  let condition = F.lit(false);
  for (let i = 0; i < 3000; i++) condition = condition.or(F.col("id").eq(i * 2));
  expect(await spark.range(100).where(condition).count()).toBe(50);
});
