import { type DataFrame, functions as F, Row, StorageLevel } from "kindling";
import { describe, expect, test } from "vitest";
import { useSpark } from "../support/session.js";

const spark = useSpark();
const sc = spark.sparkContext;

const ids = (rows: Row[]) => rows.map((row) => row.id);
const numbers = spark.range(0, 10_000, 1, 7);

test("the ends of a frame", async () => {
  expect([(await numbers.first()).id, (await numbers.head()).id, ids(await numbers.head(2))]).toEqual([0, 0, [0, 1]]);
  expect([ids(await numbers.tail(2)), await numbers.tail(0), await numbers.take(0)]).toEqual([[9998, 9999], [], []]);
  expect(ids(await numbers.tail(5000))).toEqual(Array.from({ length: 5000 }, (_, i) => 5000 + i));
  const none = numbers.where("id < 0");
  expect([await none.isEmpty(), await numbers.isEmpty(), await none.tail(3)]).toEqual([true, false, []]);
  await expect(none.first()).rejects.toThrow("no first row");
  await expect(numbers.take(-1)).rejects.toThrow("at least 0");
});

test("a range is exact beyond 2^53", async () => {
  expect(ids(await spark.range(2n ** 53n - 1n, 2n ** 53n + 2n).collect())).toEqual([
    2 ** 53 - 1,
    2n ** 53n,
    2n ** 53n + 1n,
  ]);
  expect(() => spark.range(0, 5, 0)).toThrow("step must not be 0");
});

test("for await gives rows in order, and may stop early", async () => {
  let next = 0;
  for await (const { id } of numbers) if (id !== next++ || id === 6000) break;
  expect(next).toBe(6001);
});

test("toJSON", async () => {
  expect(await spark.sql("SELECT 1 AS a, NULL AS b, array('x') AS c").toJSON().collect()).toEqual([
    '{"a":1,"c":["x"]}',
  ]);
});

test("a signal cancels an action, in whichever stage", async () => {
  const stuck = F.udf((): number => {
    for (;;);
  }, "int");
  const frame = numbers.groupBy(stuck("id")).count();
  await expect(frame.collect({ signal: AbortSignal.timeout(200) })).rejects.toMatchObject({
    code: "SPARK_JOB_CANCELLED",
  });
  await expect(numbers.show({ signal: AbortSignal.abort() })).rejects.toMatchObject({ code: "SPARK_JOB_CANCELLED" });
  expect(await numbers.count()).toBe(10_000);
});

test("a cancelled action does not wait for inference, which others still get", async () => {
  const frame = sc.range(0, 3).toDF();
  const controller = new AbortController();
  const [cancelled, kept] = [frame.count({ signal: controller.signal }), frame.count()];
  controller.abort();
  await expect(cancelled).rejects.toMatchObject({ code: "SPARK_JOB_CANCELLED" });
  expect(await kept).toBe(3);
});

describe("functions over rows", () => {
  class Cat {
    constructor(
      readonly name: string,
      readonly toys: { kind: string }[],
    ) {}
    shout() {
      return this.name.toUpperCase();
    }
  }
  const cats = [new Cat("Miso", [{ kind: "ball" }]), new Cat("Olive", [])];

  test.each([
    ["toDS", () => sc.parallelize(cats).toDS()],
    ["createDataset", () => spark.createDataset(cats)],
  ])("%s keeps instances", async (_, make) => {
    expect(await make().collect()).toStrictEqual(cats);
    expect(await make().where("size(toys) > 0").orderBy("name").cache().collect()).toStrictEqual([cats[0]]);
    expect(
      await make()
        .filter((cat) => cat.shout() === "OLIVE")
        .select("name")
        .collect(),
    ).toEqual([Row({ name: "Olive" })]);
    expect(
      await make()
        .limit(1)
        .map((cat) => cat.shout())
        .collect(),
    ).toEqual(["MISO"]);
  });

  test("map, flatMap and filter make frames again", async () => {
    const small = spark.range(3);
    expect(await small.map((row) => ({ ...row, half: row.id / 2 })).dtypes()).toEqual([
      ["id", "bigint"],
      ["half", "double"],
    ]);
    expect(
      await small
        .flatMap(({ id }) => [id, id])
        .where("value > 1")
        .collect(),
    ).toEqual([2, 2]);
    expect(await small.map(({ id }) => [id], "n TINYINT").dtypes()).toEqual([["n", "tinyint"]]);
    expect(
      await small
        .coalesce(1)
        .mapPartitions((rows) => [[...rows].length])
        .reduce((a, b) => a + b),
    ).toBe(3);
    expect(
      await small
        .filter(() => false)
        .map((row) => row.id)
        .columns(),
    ).toEqual(["value"]);
  });

  test("a function's filter leaves the values as they were", async () => {
    const frame = spark.sql("SELECT timestamp'2020-01-01 00:00:00.123456' AS t").filter((row) => row.t.getTime() > 0);
    expect((await frame.selectExpr("string(t)").first())[0]).toBe("2020-01-01 00:00:00.123456");
  });

  test("foreach runs in the workers", async () => {
    const total = sc.accumulator(0);
    await spark.range(5).foreach((row) => total.add(row.id));
    expect(total.value).toBe(10);
  });

  test("a UDF captures variables, and its result is checked", async () => {
    const rates = new Map([[1, 0.5]]);
    const rate = F.udf((id: number) => rates.get(id), "double");
    expect((await spark.range(2).select(rate("id").as("r")).collect()).map((row) => row.r)).toEqual([null, 0.5]);
    await expect(spark.range(1).select(F.udf(String, "int")("id")).collect()).rejects.toThrow(/INT.*"0"/);
  });

  test("a frame cannot be captured", async () => {
    await expect(
      spark
        .range(1)
        .map(() => numbers.count())
        .collect(),
    ).rejects.toThrow(/numbers.*DataFrame/s);
  });
});

test.each([StorageLevel.MEMORY_AND_DISK, StorageLevel.DISK_ONLY])(
  "a persisted frame is computed once (%#)",
  async (level) => {
    const calls = sc.accumulator(0);
    const counted = F.udf((id: number) => (calls.add(1), `n${id}`));
    const frame = spark.range(100).withColumn("s", counted("id"));
    const earlier = frame.where("id < 10").select("s");
    expect(frame.persist(level).storageLevel).toBe(level);
    expect([await frame.count(), (await earlier.collect()).length, await frame.join(frame, "s").count()]).toEqual([
      100, 10, 100,
    ]);
    expect(calls.value).toBe(100);
    await frame.unpersist().collect();
    expect(calls.value).toBe(200);
  },
);

test("samples are repeatable, and a split shares nothing", async () => {
  const sample = ids(await numbers.sample(0.1, 7).collect());
  expect(Math.abs(sample.length - 1000)).toBeLessThan(150);
  expect(ids(await numbers.sample({ fraction: 0.1, seed: 7 }).collect())).toEqual(sample);
  expect(await numbers.sample(true, 2, 7).count()).toBeGreaterThan(19_000);
  const [most, rest] = await Promise.all(
    numbers
      .repartition(3)
      .randomSplit([3, 1])
      .map(async (part) => ids(await part.collect())),
  );
  expect([most.length + rest.length, new Set([...most, ...rest]).size]).toEqual([10_000, 10_000]);
  expect(Math.abs(rest.length - 2500)).toBeLessThan(400);
});

test("statistics", async () => {
  const frame = spark.createDataFrame(
    [
      [1, 2, "a"],
      [2, 4, "a"],
      [3, 6, null],
      [4, 8, null],
      [5, 10, "b"],
    ],
    "x INT, y DOUBLE, s STRING",
  );
  expect(await frame.stat.corr("x", "y")).toBeCloseTo(1);
  expect(await frame.stat.cov("x", "y")).toBe(5);
  expect(await frame.stat.approxQuantile(["x", "y"], [0, 0.5, 1], 0)).toEqual([
    [1, 3, 5],
    [2, 6, 10],
  ]);
  expect(new Set((await frame.stat.freqItems(["s", "x"], 0.3).first()).s_freqItems)).toEqual(new Set(["a", null]));
  expect(await frame.stat.sampleBy("s", { a: 1, b: 0 }).count()).toBe(2);
  await expect(frame.stat.corr("x", "s")).rejects.toThrow('Cast "s"');
  const replaced = frame.na.replace("*", new Map([[2, -2]])).na.replace("s", { a: null });
  expect((await replaced.take(2)).map(String)).toEqual(["[1,-2,null]", "[-2,4,null]"]);
});

test("1,000 chained withColumns, 1,000 columns and 10,000 values in a list", async () => {
  let frame: DataFrame = sc.range(0, 2).toDF("c0");
  for (let i = 1; i < 1000; i++) frame = frame.withColumn(`c${i}`, F.col(`c${i - 1}`).plus(1));
  const row = await frame
    .where(F.col("c0").isin(Array.from({ length: 10_000 }, (_, i) => i + 1)))
    .na.drop()
    .first();
  expect([row.length, row.c999]).toEqual([1000, 1000]);
});

test("JavaScript's operators on a Column are refused", () => {
  expect(() => numbers.where(((F.col("id") as never) > 1) as never)).toThrow("operators do not apply");
});

test("fillna and dropna are PySpark's names for na.fill and na.drop", async () => {
  const ages = spark.createDataFrame([{ age: 3 }, { age: null }]);
  expect((await ages.fillna(0).collect()).map((row) => row.age)).toEqual([3, 0]);
  expect((await ages.dropna(["age"]).collect()).map((row) => row.age)).toEqual([3]);
});
