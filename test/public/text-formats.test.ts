import { readdirSync, readFileSync } from "node:fs";
import type { ReadOptions } from "kindling";
import { expect, test } from "vitest";
import { rowsOf, splittingEvery } from "../sources/reading.js";
import { publicData } from "../support/public-data.js";
import { useSpark } from "../support/session.js";

const spark = useSpark();

test.each(readdirSync(publicData("csv-spectrum/csvs")))("csv-spectrum: %s", async (name) => {
  const json = publicData("csv-spectrum/json", name.replace(".csv", ".json"));
  const expected: unknown = JSON.parse(readFileSync(json, "utf8"));
  for (const bytes of [2 ** 20, 5]) {
    const { read } = splittingEvery(spark, bytes);
    // With a word of its own for null, a quoted empty field is an empty string, as the corpus has it.
    const rows = await read.csv(publicData("csv-spectrum/csvs", name), { header: true, nullValue: "NULL" }).collect();
    expect(rows.map((row) => row.toObject())).toEqual(expected);
  }
  expect((await spark.read.json(json).collect()).map((row) => row.toObject())).toEqual(expected);
});

const table = { header: true, inferSchema: true };
const GO = "Go get one now they are going fast";
const cars = (tesla: string | null, ford: string, chevy: number | null) => [
  [2012, "Tesla", "S", tesla, null],
  [1997, "Ford", "E350", ford, null],
  [chevy, "Chevy", "Volt", null, null],
];
const at = (time: string) => new Date(`${time}Z`);
const single = (...values: unknown[]) => values.map((value) => [value]);

test.each<[string, string, ReadOptions, unknown[][]]>([
  [
    "examples/people.csv",
    "csv",
    table,
    [
      ["Jorge", 30, "Developer"],
      ["Bob", 32, "Developer"],
    ],
  ],
  [
    "examples/people.txt",
    "csv",
    { inferSchema: true },
    [
      ["Michael", 29],
      ["Andy", 30],
      ["Justin", 19],
    ],
  ],
  [
    "examples/people.json",
    "json",
    {},
    [
      [null, "Michael"],
      [30, "Andy"],
      [19, "Justin"],
    ],
  ],
  [
    "examples/employees.json",
    "json",
    {},
    [
      ["Michael", 3000],
      ["Andy", 4500],
      ["Justin", 3500],
      ["Berta", 4000],
    ],
  ],
  ["test-data/bool.csv", "csv", table, single(true, false, true)],
  ["test-data/cars.csv", "csv", table, cars("No comment", GO, 2015)],
  ["test-data/cars-alternative.csv", "csv", { ...table, quote: "'" }, cars("No comment", GO, 2015)],
  ["test-data/cars-null.csv", "csv", { ...table, nullValue: "null" }, cars(null, GO, null)],
  [
    "test-data/cars_iso-8859-1.csv",
    "csv",
    { ...table, encoding: "iso-8859-1", sep: "þ" },
    cars("No comment", GO.replace("going", "þoing"), 2015),
  ],
  [
    "test-data/cars-blank-column-name.csv",
    "csv",
    table,
    [
      [2012, "Tesla", "S", "bill", "blank"],
      [2013, "Tesla", "S", "c", "something"],
    ],
  ],
  [
    "test-data/cars.tsv",
    "csv",
    { ...table, thousandsSeparator: "," },
    [
      [2012, "Tesla", "S", 80000.65, null, null],
      [1997, "Ford", "E350", 35000, GO, null],
      [2015, "Chevy", "Volt", 5000.1, null, null],
    ],
  ],
  [
    "test-data/comments.csv",
    "csv",
    { comment: "~", inferSchema: true },
    [
      [1, 2, 3, 4, 5.01, at("2015-08-20T15:57:00")],
      [6, 7, 8, 9, 0, at("2015-08-21T16:58:01")],
      [1, 2, 3, 4, 5, at("2015-08-23T18:00:42")],
    ],
  ],
  [
    "test-data/disable_comments.csv",
    "csv",
    {},
    [
      ["#1", "2", "3"],
      ["4", "5", "6"],
    ],
  ],
  [
    "test-data/dates.csv",
    "csv",
    { ...table, timestampFormat: "dd/MM/yyyy HH:mm" },
    single(at("2015-08-26T18:00"), at("2014-10-27T18:30"), at("2016-01-28T20:00")),
  ],
  [
    "test-data/decimal.csv",
    "csv",
    { ...table, comment: "~" },
    [
      ["1", 1, 0.1],
      ["1", 9223372036854775807n, 1],
      ["92233720368547758070", 1, Number("92233720368547758070")],
    ],
  ],
  ["test-data/empty.csv", "csv", table, []],
  [
    "test-data/numbers.csv",
    "csv",
    {
      header: true,
      schema: "int INT, double DOUBLE",
      mode: "FAILFAST",
      nullValue: "--",
      nanValue: "NAN",
      positiveInf: "INF",
      negativeInf: "-INF",
    },
    [
      [8, 23848545.0374],
      [null, 184721.23987223],
      [34, 184721.23987223],
      [34, 184721.23987223],
      [34, null],
      [34, NaN],
      [34, Infinity],
      [34, -Infinity],
    ],
  ],
  [
    "test-data/simple_sparse.csv",
    "csv",
    table,
    [0, 1, 2, 3].map((row) => [0, 1, 2, 3].map((column) => (row === column ? 1 : null))),
  ],
  [
    "test-data/text-suite.txt",
    "text",
    {},
    single("This is a test file for the text data source", "1+1", "数据砖头", '"doh"'),
  ],
  [
    "test-data/text-partitioned",
    "text",
    {},
    [
      ["2014-test", 2014],
      ["2015-test", 2015],
    ],
  ],
])("spark/%s", async (name, format, options, expected) => {
  expect(await rowsOf(spark.read.format(format).load(publicData("spark", name), options))).toEqual(expected);
});

const linesOf = (path: string) => readFileSync(path, "utf8").trimEnd().split("\n");

test("spark/examples/kv1.txt", async () => {
  const path = publicData("spark/examples/kv1.txt");
  expect(await rowsOf(spark.read.csv(path, { sep: "\u0001" }))).toEqual(
    linesOf(path).map((line) => line.split("\u0001")),
  );
});

test("spark/mllib/sample_libsvm_data.txt", async () => {
  const path = publicData("spark/mllib/sample_libsvm_data.txt");
  const expected = linesOf(path).map((line) => {
    const [[label], ...items] = line.split(" ").map((item) => item.split(":").map(Number));
    return [label, [0, 692, items.map(([index]) => index - 1), items.map(([, value]) => value)]];
  });
  expect(await rowsOf(splittingEvery(spark, 9999).read.format("libsvm").load(path))).toEqual(expected);
});
