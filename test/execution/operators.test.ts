import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type DataFrame, functions as F } from "kindling";
import { describe, expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { useSpark } from "../support/session.js";

const spark = useSpark();
const rowsOf = async (frame: DataFrame) => (await frame.collect()).map((row) => [...row]);
const query = (sql: string) => rowsOf(spark.sql(sql));
const partitionsOf = (frame: DataFrame) =>
  frame.rdd.mapPartitions((rows) => [[...rows].map((row) => row[0])]).collect();

describe("partitions", () => {
  test("repartition deals rows out evenly", async () => {
    const sizes = (await partitionsOf(spark.range(0, 1000, 1, 2).repartition(4))).map(({ length }) => length);
    expect(sizes).toEqual([250, 250, 250, 250]);
  });

  test("repartition by a column keeps its values together", async () => {
    const partitions = await partitionsOf(spark.range(1000).selectExpr("id % 20 AS k").repartition(3, "k"));
    expect(partitions).toHaveLength(3);
    expect(partitions.flatMap((keys) => [...new Set(keys)])).toHaveLength(20);
  });

  test("ranges are in order and of about one size", async () => {
    const partitions = await partitionsOf(
      spark.range(9000).selectExpr("id * 7919 % 9000 AS k").repartitionByRange(3, "k"),
    );
    partitions.forEach((keys, i) => expect(Math.abs(Math.min(...keys) - i * 3000)).toBeLessThan(600));
    expect(partitions.map((keys) => Math.max(...keys) - Math.min(...keys) + 1)).toEqual(
      partitions.map(({ length }) => length),
    );
  });

  test("small shuffle partitions are merged", async () => {
    expect(await spark.range(1000).groupBy("id").count().rdd.getNumPartitions()).toBe(1);
  });

  test("a limit reads no more partitions than it needs", async () => {
    const checked = spark.range(0, 1000, 1, 10).where("raise_error('read too far') IS NULL OR id < 0");
    const frame = spark.range(0, 400, 1, 4).union(checked);
    expect((await rowsOf(frame.offset(148).limit(3))).flat()).toEqual([148, 149, 150]);
  });

  test("a large limit keeps the order of a sort", async () => {
    expect(
      await query("SELECT count(*), min(id) FROM (SELECT id FROM range(200000) ORDER BY id DESC LIMIT 60000)"),
    ).toEqual([[60000, 140000]]);
  });
});

describe("samples", () => {
  const numbers = spark.range(0, 20_000, 1, 4);

  test.each([false, true])("are repeatable and of the size asked for (replacement: %s)", async (replace) => {
    const sample = numbers.sample(replace, 0.25, 7);
    const rows = await rowsOf(sample);
    expect(await rowsOf(sample)).toEqual(rows);
    expect(Math.abs(rows.length - 5000)).toBeLessThan(300);
    expect(new Set(rows.flat()).size < rows.length).toBe(replace);
  });

  test("of a split hold each row once", async () => {
    const [a, b] = numbers.randomSplit([3, 1], 1);
    expect(await rowsOf(a.union(b).selectExpr("count(*)", "count(DISTINCT id)"))).toEqual([[20_000, 20_000]]);
  });
});

describe("evaluation", () => {
  test("calls a UDF once for each row, however often its column is used", async () => {
    const calls = spark.sparkContext.accumulator(0);
    const counted = F.udf((id: number) => (calls.add(1), id * 2), "bigint");
    const frame = spark
      .range(100)
      .select(counted("id").alias("x"))
      .where("x > 9")
      .selectExpr("x + x AS y")
      .orderBy("y");
    expect((await rowsOf(frame))[0]).toEqual([20]);
    expect(calls.value).toBe(100);
  });

  test("gives a random column one value", async () => {
    expect(
      await query("SELECT count_if(r <> r + 0 OR r >= 0.5) FROM (SELECT rand() r FROM range(500)) WHERE r < 0.5"),
    ).toEqual([[0]]);
  });

  test("neither drops nor doubles a row when tasks fail part of the way", async () => {
    const path = folderWith();
    const failingOnce = (stage: string) =>
      F.udf((id: number) => {
        const marker = join(path, stage);
        if (id !== 12_345 || existsSync(marker)) return id;
        writeFileSync(marker, "");
        throw new Error("first attempt");
      }, "bigint");
    const groups = spark.range(0, 50_000, 1, 3).select(failingOnce("map")("id").alias("id")).groupBy("id").count();
    const dealt = groups.select(failingOnce("reduce")("id").alias("id"), "count").repartition(5);
    expect(await rowsOf(dealt.selectExpr("count(DISTINCT id)", "sum(count)"))).toEqual([[50_000, 50_000]]);
    expect(["map", "reduce"].map((stage) => existsSync(join(path, stage)))).toEqual([true, true]);
  });

  test("aggregates keys that partial aggregation does not reduce", async () => {
    expect(
      await query(
        "SELECT count(*), max(n), sum(n) FROM (SELECT count(*) n FROM range(0, 600000, 1, 2) GROUP BY id % 290000)",
      ),
    ).toEqual([[290_000, 3, 600_000]]);
  });

  test("keeps apart keys that differ only in how they would be stored", async () => {
    const keys = ["", "\0", "\0\0", "a", "a\0", "šš", "aa", "\ud800", "\ufffd", "ÿÿÿÿ", null];
    const frame = spark
      .createDataFrame(
        [...keys, ...keys].map((key) => [key]),
        "k STRING",
      )
      .repartition(2);
    expect(new Map((await rowsOf(frame.groupBy("k").count())) as [string, number][])).toEqual(
      new Map(keys.map((key) => [key, 2])),
    );
  });

  test("filters by sparse keys without losing a match", async () => {
    const keys = "(SELECT id * 1000000007 - 5000000000000 AS k FROM range(10000) WHERE id % 7 = 0)";
    expect(
      await query(
        `SELECT count(*) FROM ${keys} JOIN (SELECT id * 1000000007 - 5000000000000 AS k FROM range(600000)) USING (k)`,
      ),
    ).toEqual([[1429]]);
  });
});

describe("large plans", () => {
  test("1,000 columns are shuffled, aggregated and joined", async () => {
    const names = Array.from({ length: 1000 }, (_, i) => `c${i}`);
    const wide = spark.range(0, 10, 1, 2).selectExpr("id % 2 AS k", ...names.map((name, i) => `id + ${i} AS ${name}`));
    const sums = wide
      .repartition(2)
      .groupBy("k")
      .sum(...names);
    const [row] = await rowsOf(sums.join(wide.where("c0 = 1"), "k"));
    expect([row.length, row[1000], row[2000]]).toEqual([2001, 25 + 5 * 999, 1000]);
  });

  test("a plan that is thousands of operators deep is run and printed", async () => {
    let frame: DataFrame = spark.range(2);
    for (let i = 0; i < 4000; i++) frame = frame.withColumn("id", F.expr("greatest(id, id + 1)"));
    const joined = frame.join(spark.range(4001), "id");
    expect(await rowsOf(joined)).toEqual([[4000]]);
    expect(await joined.explainString()).toContain("Join");
  });

  test("1,000 chained projections and filters", async () => {
    let frame: DataFrame = spark.range(3).toDF("c0");
    for (let i = 1; i <= 1000; i++) frame = frame.withColumn(`c${i}`, F.col(`c${i - 1}`).plus(1)).where(`c${i} > ${i}`);
    expect((await rowsOf(frame)).map((row) => row[1000])).toEqual([1001, 1002]);
  });
});
