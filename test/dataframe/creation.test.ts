import { join } from "node:path";
import { Decimal, functions as F, IntegerType, LocalDate, Row } from "kindling";
import { describe, expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { useSpark } from "../support/session.js";

const spark = useSpark();
const sc = spark.sparkContext;

const repeat = <T>(count: number, value: T): T[] => Array.from({ length: count }, () => value);

class Secretive {
  #n: number;
  constructor(n: number) {
    this.#n = n;
  }
  get n() {
    return this.#n;
  }
}

const cyclic: Record<string, unknown> = {};
cyclic.self = cyclic;

describe.each([
  ["an array", (records: unknown[]) => records],
  ["an RDD", (records: unknown[]) => sc.parallelize(records, 3)],
])("from %s", (_, source) => {
  const frameOf = (records: unknown[], schema?: string) =>
    schema ? spark.createDataFrame(source(records), schema) : spark.createDataFrame(source(records));

  test.each([
    ["a late value", [...repeat(150, { qty: null }), { qty: 7 }], "bigint", 7],
    ["a late fraction", [...repeat(120, { qty: 4 }), { qty: 0.25 }], "double", 480.25],
    ["a late field", [...repeat(50, { id: 1 }), { qty: 2n }], "bigint", 2],
    ["Rows named in two orders", [Row({ qty: 1, id: 10 }), Row({ id: 20, qty: 2 })], "bigint", 3],
  ])("%s counts", async (_, records, type, sum) => {
    const frame = frameOf(records);
    expect(await frame.dtypes()).toContainEqual(["qty", type]);
    expect((await frame.agg(F.sum("qty")).first())[0]).toBe(sum);
  });

  test.each([
    [repeat(2, { id: 1, memo: null }), "id:bigint,memo:void"],
    [[["a", 1.5, true]], "_1:string,_2:double,_3:boolean"],
    [["a", null], "value:string"],
    [[{ xs: [] }, { xs: [1, 0.5] }], "xs:array<double>"],
    [
      [{ m: new Map([["k", { a: 1 }]]), r: Row(1, "a") }],
      "m:map<string,struct<a:bigint>>,r:struct<_1:bigint,_2:string>",
    ],
    [[{ big: 2n ** 70n, far: 1e300, nan: NaN }], "big:decimal(38,16),far:double,nan:double"],
    [[{ d: 1 }, { d: Decimal.parse("0.5") }], "d:decimal(38,18)"],
    [[new Secretive(1)], "n:bigint"],
  ])("infers %#", async (records, fields) => {
    const frame = frameOf(records);
    expect((await frame.schema()).simpleString()).toBe(`struct<${fields}>`);
    expect(await frame.collect()).toHaveLength(records.length);
  });

  test("every type goes in and comes back", async () => {
    const values = {
      tinyint: -128,
      smallint: 32767,
      int: -(2 ** 31),
      bigint: 2n ** 63n - 1n,
      float: 0.5,
      double: -0,
      "decimal(38,2)": Decimal.parse("123456789012345678901234567890123456.78"),
      string: "東\ud800",
      boolean: false,
      binary: new Uint8Array([0, 255]),
      date: LocalDate.parse("1500-02-28"),
      timestamp: new Date(-1),
      "interval day to second": 1500.25,
      "array<int>": [1, null],
      "map<int,date>": new Map([[1, LocalDate.parse("2020-03-01")]]),
      "struct<a:int>": Row({ a: 1 }),
    };
    const ddl = Object.keys(values).map((type, i) => `c${i} ${type}`);
    const frame = frameOf([Object.values(values), repeat(ddl.length, undefined)], ddl.join());
    for (const rows of [await frame.collect(), await frame.rdd.collect()]) {
      expect(rows.map((row) => row.toArray())).toEqual([Object.values(values), repeat(ddl.length, null)]);
    }
  });

  test("objects match a schema by name, and arrays and Rows by position", async () => {
    const records = [{ b: 2, a: 1, c: 0 }, [1, 2], Row(1n, 2), Row({ b: 1, a: 2 }), Row({ a: 1, b: 2 })];
    expect((await frameOf(records, "a INT, b INT").collect()).map(String)).toEqual(repeat(5, "[1,2]"));
  });

  test.each([
    [[["bolt", "12"]], "part STRING, n INT", /"n" is INT.*"12"/],
    [[[NaN]], "n INT", /"n" is INT.*NaN/],
    [[[1.5]], "n BIGINT", /"n" is BIGINT.*1\.5/],
    [[[2 ** 53]], "n BIGINT", /out of range/],
    [[[128]], "n TINYINT", /out of range/],
    [[[1000]], "n DECIMAL(3,1)", /DECIMAL\(3,1\).*1000/],
    [[[1020]], "code STRING", /"code" is STRING.*1020/],
    [[[new Date(0)]], "day DATE", /LocalDate/],
    [[[new Date(NaN)]], "at TIMESTAMP", /Invalid Date/],
    [[[null]], "n INT NOT NULL", /"n" is not nullable/],
    [[[[{ a: "x" }]]], "xs ARRAY<STRUCT<a: INT>>", /"xs"'s element's field "a" is INT/],
    [[Row(0)], "a INT, b INT", /1 field, the schema has 2/],
    [["a,b"], "a INT, b INT", /must be a Row, an array or an object/],
    [[{ x: 1 }], "a INT, b INT", /with the fields a, b/],
    [[new Map([["a", 1]])], "a INT", /with the fields a/],
    [[{ n: 1 }, { n: "1" }], undefined, /"n" holds both 1 and "1"/],
    [[[1, 2], [1], [1, 2]], undefined, /has 1 field/],
    [[cyclic], undefined, /refers to itself/],
    [[{ r: /a/ }], undefined, /no SQL type/],
    [[], undefined, /no records to infer/],
  ])("refuses %j under %s", async (records, schema, message) => {
    await expect(async () => frameOf(records, schema).count()).rejects.toThrow(message);
  });
});

test("a record that does not fit names its file", async () => {
  const folder = folderWith({ "a.txt": "1,2\n", "b.txt": "3,4\n5\n" });
  const records = sc.textFile(folder).map((line) => Row(...line.split(",").map(Number)));
  const failure = await spark
    .createDataFrame(records, "a INT, b INT")
    .collect()
    .catch((error) => error);
  expect(failure.code).toBe("FIELD_STRUCT_LENGTH_MISMATCH");
  expect(failure.message).toContain(join(folder, "b.txt"));
});

test("a schema is inferred when first needed, and once", async () => {
  const calls = sc.accumulator(0);
  const frame = sc
    .range(0, 10)
    .map((n) => (calls.add(1), { n }))
    .toDF();
  const wrong = frame.select("m" as "n");
  expect(calls.value).toBe(0);
  await Promise.all([frame.columns(), frame.where("n > 1").na.fill(0).schema()]);
  expect(calls.value).toBe(10);
  await expect(wrong.collect()).rejects.toThrow(/`m`|"m"/);
  expect(() => frame.select("m" as "n")).toThrow(/`m`|"m"/);
});

test.each([[{ n: 0.5 }], [{ n: 1, extra: 1 }]])("after sampling, %j is an error", async (last) => {
  const frame = spark.createDataFrame(sc.parallelize([...repeat(5, { n: 1 }), last], 1), { samplingRatio: 0.1 });
  expect(await frame.dtypes()).toEqual([["n", "bigint"]]);
  await expect(frame.collect()).rejects.toThrow(/0\.5|"extra"/);
});

test("a type alone makes the column value, and names alone rename", async () => {
  expect(await spark.createDataFrame([1, null], IntegerType).collect()).toEqual([
    Row({ value: 1 }),
    Row({ value: null }),
  ]);
  expect(await spark.createDataFrame([[1, 2]], "array<int>").dtypes()).toEqual([["value", "array<int>"]]);
  expect(await spark.createDataFrame([["a", 1]], ["x", "y"]).collect()).toEqual([Row({ x: "a", y: 1 })]);
});

test("records of many batches arrive whole and in order", async () => {
  const records = sc
    .range(0, 3)
    .flatMap((n) => Array.from({ length: 2500 }, (_, i) => [n * 2500 + i, i % 7 ? `${i}` : null]));
  const expected = await records.collect();
  for (const data of [records, expected]) {
    const rows = await spark.createDataFrame(data, "n BIGINT, s STRING").collect();
    expect(rows.map((row) => row.toArray())).toEqual(expected);
  }
});
