import { join } from "node:path";
import fc from "fast-check";
import { KindlingError, type ReadOptions } from "kindling";
import { expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { plain, randomTables } from "../support/random-tables.js";
import { useSpark } from "../support/session.js";
import { captureWarnings, load, rowsOf, splittingEvery } from "./reading.js";

const spark = useSpark({ "spark.sql.session.timeZone": "America/New_York" });
const numRuns = Number(process.env.KINDLING_TEST_RUNS ?? 20);
const splitSizes = fc.integer({ min: 16, max: 400 });

test.each<[string, Record<string, string | boolean>]>([
  ["csv", {}],
  ["csv", { header: true, escape: '"', sep: ";", lineSep: "\r\n", nullValue: "NULL" }],
  ["json", {}],
])("random tables come back from %s with %j at any split size", async (format, options) => {
  const tables = randomTables({ nested: format === "json", emptyStrings: format === "json" || "nullValue" in options });
  const property = fc.asyncProperty(tables, splitSizes, async ({ schema, rows }, bytes) => {
    const path = join(folderWith(), "out");
    const { lineSep, ...reading } = options;
    await spark.createDataFrame(rows, schema).write.format(format).save(path, options);
    const frame = splittingEvery(spark, bytes)
      .read.format(format)
      .load(path, { ...reading, schema, mode: "FAILFAST" });
    expect(await rowsOf(frame)).toEqual(plain(rows));
  });
  await fc.assert(property, { numRuns });
});

test.each([true, false])("detection leaves alone the strings that were written with header %s", async (header) => {
  const cell = fc.option(fc.string({ unit: fc.constantFrom(...',;|\t"\\\n aaaa'), minLength: 1, maxLength: 5 }));
  const tables = fc
    .integer({ min: 1, max: 3 })
    .chain((n) => fc.array(fc.array(cell, { minLength: n, maxLength: n }), { minLength: 3 }));
  const property = fc.asyncProperty(tables, async (rows) => {
    const path = join(folderWith(), "out");
    await spark
      .createDataFrame(rows, rows[0].map((_, i) => `c${i} STRING`).join())
      .coalesce(1)
      .write.csv(path, { header });
    expect(await rowsOf(spark.read.csv(path, { header }))).toEqual(rows);
  });
  await fc.assert(property, { numRuns });
});

test("files hold the same text for each value as to_json gives", async () => {
  const path = join(folderWith(), "out");
  const random = "xxhash64(id) div bigint(pow(10, id % 19))";
  const frame = spark
    .range(5000)
    .selectExpr(`${random} AS n`, "id")
    .selectExpr(
      ...[
        "n",
        "n / pow(10, id % 7) AS x",
        "try_cast(n * 0.01 AS DECIMAL(18,2)) AS m",
        "decimal(n % 999) / 7000 AS small",
      ],
      ...[
        "date_from_unix_date(int(n % 4000000)) AS day",
        "timestamp_micros(n div 512) AS t",
        "cast(timestamp_millis(n % 9999999999999) AS TIMESTAMP_NTZ) AS l",
      ],
    );
  await frame.write.json(path);
  expect(await rowsOf(spark.read.text(path))).toEqual(await rowsOf(frame.selectExpr("to_json(struct(*))")));
});

const soup = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 60, size: "max" }).map((all) => all.join(""));
const JSON_PIECES = [
  '{"a":1}\n',
  '{"a":',
  '"b":',
  "{",
  "}",
  "[",
  "]",
  ",",
  '"',
  "\\",
  "\n",
  "\r",
  " ",
  "-1.5e",
  "7",
  "null",
  "é",
  "\\u00",
  "/*",
];

test.each<[string, fc.Arbitrary<string>, ReadOptions]>([
  [
    "csv",
    soup('"', '"', '""', ",", ",", "\n", "\n", "\r", "\\", " ", ";", "#", "1", "é", "2024-01-31"),
    { inferSchema: true, header: true },
  ],
  [
    "csv",
    soup('"', ",", "\n", "\n", "\\", " ", "#", "1", "x"),
    { schema: "a INT, b STRING, _corrupt_record STRING", comment: "#" },
  ],
  ["json", soup(...JSON_PIECES), {}],
  [
    "json",
    soup(...JSON_PIECES),
    { multiLine: false, allowComments: true, schema: "a MAP<STRING,INT>, b DATE, _corrupt_record STRING" },
  ],
  ["libsvm", soup("1", "1 ", " 2:", "3:1", " ", "\n", "\n", "#", "e", "-"), {}],
])("fuzzed %s gives the same rows at any split size, or a clear error", async (format, texts, options) => {
  captureWarnings();
  const outcome = (text: string, bytes: number) =>
    rowsOf(load(splittingEvery(spark, bytes), format, text, options)).catch((error: unknown) => {
      expect(error).toBeInstanceOf(KindlingError);
      const { code, message } = error as KindlingError;
      expect(code).toMatch(/^(MALFORMED_RECORD_IN_PARSING|FAILED_READ_FILE)/);
      expect(message).toContain(`data.${format}`);
      return "refused";
    });
  const property = fc.asyncProperty(texts, fc.integer({ min: 3, max: 30 }), async (text, bytes) => {
    expect(await outcome(text, bytes)).toEqual(await outcome(text, 2 ** 20));
  });
  await fc.assert(property, { numRuns: numRuns * 2 });
});

test("a JSON line is malformed exactly when JSON.parse refuses it", async () => {
  captureWarnings();
  const edits = fc.tuple(fc.json({ maxDepth: 3 }), fc.nat(), fc.constantFrom("", "", ...',:"\\{}[]0e.-tx '), fc.nat(1));
  const lines = fc.sample(edits, numRuns * 100).map(([json, position, inserted, removed]) => {
    const at = position % json.length;
    return `{"v":[${json.slice(0, at)}${inserted}${json.slice(at + removed)}]}`;
  });
  const corrupt = lines.map((line) => {
    try {
      JSON.parse(line);
      return [null];
    } catch {
      return [line];
    }
  });
  const frame = load(spark, "json", lines.join("\n"), {
    multiLine: false,
    allowSingleQuotes: false,
    schema: "v STRING, _corrupt_record STRING",
  });
  expect(await rowsOf(frame.select("_corrupt_record"))).toEqual(corrupt);
});
