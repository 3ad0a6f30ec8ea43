import { expect, test } from "vitest";
import { useSpark } from "../support/session.js";

const spark = useSpark();
const rowsOf = async (sql: string) => (await spark.sql(sql).collect()).map((row) => row.toArray());

test("a recursion's levels may be many batches", async () => {
  const sql = `WITH RECURSIVE t(n) AS (SELECT id FROM range(30000) UNION ALL SELECT n + 30000 FROM t WHERE n < 60000)
    SELECT count(*), count(DISTINCT n), max(n) FROM t`;
  expect(await rowsOf(sql)).toEqual([[90000, 90000, 89999]]);
});

test("a recursive step must have the anchor's number of columns", () => {
  const sql = "WITH RECURSIVE t(n) AS (SELECT 1 UNION ALL SELECT n, n FROM t) SELECT * FROM t";
  expect(() => spark.sql(sql)).toThrow(expect.objectContaining({ code: "NUM_COLUMNS_MISMATCH" }));
});

test("an endless recursion can be cancelled, and read in part", async () => {
  const endless = spark.sql(
    "WITH RECURSIVE t(n) MAX RECURSION LEVEL 1000000 AS (SELECT 1 UNION ALL SELECT n + 1 FROM t) SELECT * FROM t",
  );
  await expect(endless.count({ signal: AbortSignal.timeout(100) })).rejects.toMatchObject({
    code: "SPARK_JOB_CANCELLED",
  });
  expect((await endless.take(3)).map((row) => row.n)).toEqual([1, 2, 3]);
});
