import { inspect } from "node:util";
import { Decimal, LocalDate, Row } from "kindling";
import { expect, test } from "vitest";
import { useSpark } from "../support/session.js";

const spark = useSpark();
const sc = spark.sparkContext;

test("a named Row is read by name, position and destructuring", () => {
  const row = Row({ name: "a", age: 1, memo: null });
  const [first, second] = row;
  expect([row.name, row[1], row.get(0), row.getAs("age"), first, second, row.length]).toEqual([
    "a",
    1,
    "a",
    1,
    "a",
    1,
    3,
  ]);
  expect([row.isNullAt(2), row.isNullAt("age"), row.fieldIndex("memo")]).toEqual([true, false, 2]);
  expect(row.getValuesMap(["age"])).toEqual(new Map([["age", 1]]));
  expect({ ...row }).toStrictEqual(row.toObject());
  expect(row).toBeInstanceOf(Row);
});

test.each([[[]], [[5]], [[["a"]]], [[new Date(0)]], [["a", 1]]])("a positional Row holds %j", (values) => {
  for (const row of [Row(...values), new Row(...values), Row.fromSeq(values)]) {
    expect([row.length, [...row], row.toArray()]).toStrictEqual([values.length, values, values]);
    expect(row).toBeInstanceOf(Row);
  }
});

test.each([
  [Row("a", 1), "[a,1]", "Row('a', 1)", '{"_1":"a","_2":1}'],
  [Row({ name: "a", age: 1 }), "[a,1]", "Row(name='a', age=1)", '{"name":"a","age":1}'],
  [
    Row({ id: 2n ** 60n, x: undefined }),
    "[1152921504606846976,null]",
    "Row(id=1152921504606846976n, x=undefined)",
    '{"id":"1152921504606846976","x":null}',
  ],
  [
    Row({ r: Row({ m: new Map([["k", [1]]]) }) }),
    "[[{k -> [1]}]]",
    "Row(r=Row(m=Map(1) { 'k' => [ 1 ] }))",
    '{"r":{"m":{"k":[1]}}}',
  ],
])("text, inspection and JSON (%#)", (row, text, inspected, json) => {
  expect([String(row), inspect(row), JSON.stringify(row)]).toEqual([text, inspected, json]);
});

test("reading what is not there fails clearly", () => {
  expect(() => Row({ name: "a" }).get("nam")).toThrow('Did you mean "name"?');
  expect(() => Row("a").get("name")).toThrow("has no names");
  expect(() => Row("a").get(1)).toThrow("none at position 1");
});

test("Rows of alternating shapes keep their own names", () => {
  const objects = [{ a: 1, b: 2 }, { b: 3, a: 4 }, { a: 5 }, { a: 6, b: 7, c: 8 }, {}, { a: 9, b: 10 }];
  expect(objects.map((object) => JSON.stringify(Row(object)))).toEqual(objects.map((object) => JSON.stringify(object)));
});

test("awkward names are only names", async () => {
  const names = ["length", "get", "__proto__", "constructor", "toString", "1", 'a"); x("', "", "size"];
  const object = Object.fromEntries(names.map((name, i) => [name, `v${i}`]));
  const made = [
    Row(object),
    await spark.createDataFrame([object]).first(),
    await sc
      .parallelize([object])
      .map((fields) => Row(fields))
      .toDF()
      .rdd.repartition(2)
      .first(),
  ];
  for (const row of made) {
    expect(names.map((name) => row.getAs(name))).toEqual(names.map((name) => object[name]));
    expect([row.length, row.size, Object.entries(row.toObject())]).toEqual([9, "v8", Object.entries(object)]);
  }
  const absent = await spark.createDataFrame([{ a: 1 }], "a INT, constructor STRING, __proto__ STRING").first();
  expect(absent.toArray()).toEqual([1, null, null]);
});

test("repeated names keep every value", async () => {
  const row = await spark.sql("SELECT 1 AS a, 2 AS a").first();
  expect([row.a, row[0], row[1], String(row)]).toEqual([1, 1, 2, "[1,2]"]);
});

test("Rows survive a shuffle, with what they hold", async () => {
  const rows = [Row(7), Row({ day: LocalDate.parse("2020-03-01"), price: Decimal.parse("1.50"), inner: Row("a", 1) })];
  const back = await sc.parallelize(rows).repartition(3).collect();
  expect(back.map((row) => inspect(row)).sort()).toEqual(rows.map((row) => inspect(row)).sort());
});

test("Rows are keys", async () => {
  const pairs = sc.range(0, 10).map((n) => [Row({ odd: n % 2, tag: Row("t") }), n]);
  const sums = await pairs.reduceByKey((a, b) => a + b).collect();
  expect(sums.map(([key, sum]) => `${key.odd} ${key.tag} ${sum}`).sort()).toEqual(["0 [t] 20", "1 [t] 25"]);
});

test("positional Rows are keys too, and sort by their values", async () => {
  const rows = sc.parallelize([Row("b", 1), Row("a", 2), Row("a", 2), Row("a", 10)], 2);
  const sorted = await rows
    .distinct()
    .sortBy((row) => row)
    .collect();
  expect(sorted.map(String)).toEqual(["[a,2]", "[a,10]", "[b,1]"]);
});
