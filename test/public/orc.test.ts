import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { Decimal, LocalDate, Row } from "kindling";
import { expect, test } from "vitest";
import { rowsOf, splittingEvery, typesOf } from "../sources/reading.js";
import { publicData } from "../support/public-data.js";
import { useSpark } from "../support/session.js";

// The expected times are what the writer's clock showed, which is what the machine's zone shows.
const spark = useSpark({ "spark.sql.session.timeZone": new Intl.DateTimeFormat().resolvedOptions().timeZone });
const ZSTD = "TestVectorOrcFile.testZstd.0.12.orc";

/** A value as ORC's own tools print it. */
function printed(value: unknown): unknown {
  if (value instanceof Row)
    return Object.fromEntries(Object.entries(value.toObject()).map(([k, v]) => [k, printed(v)]));
  if (value instanceof Map) return [...value].map(([key, entry]) => ({ key: printed(key), value: printed(entry) }));
  if (value instanceof Uint8Array || Array.isArray(value)) return [...value].map(printed);
  if (value instanceof Decimal) return Number(String(value));
  return value instanceof LocalDate || typeof value === "bigint" ? String(value) : value;
}

/** Each line, with integers past 2^53 as text and times cut to microseconds. A bare value is the column `value`. */
function expectedLines(name: string) {
  const text = gunzipSync(readFileSync(publicData("orc/expected", name.replace(/orc$/, "jsn.gz"))))
    .toString()
    .replace(/(?<=: )-?\d{16,}(?=[,}])/g, (digits) => (Number.isSafeInteger(Number(digits)) ? digits : `"${digits}"`))
    .replace(/(?<=:\d\d)(\.\d{1,6})\d*"/g, (_, fraction: string) => `${fraction.replace(/\.?0*$/, "")}"`);
  const lines = text.split("\n").filter((line) => line !== "");
  return lines.map((line) => JSON.stringify(JSON.parse(line.startsWith("{") ? line : `{"value":${line}}`)));
}

test.each(readdirSync(publicData("orc")).filter((name) => name.endsWith(".orc") && name !== ZSTD))(
  "%s",
  async (name) => {
    const frame = splittingEvery(spark, 8000).read.orc(publicData("orc", name));
    const { fields } = await frame.schema();
    const columns = fields.map(({ name, dataType }) =>
      dataType.simpleString() === "timestamp" ? `string(${name}) ${name}` : name,
    );
    const rows = await frame.selectExpr(...columns).collect();
    expect(rows.map((row) => JSON.stringify(printed(row)))).toEqual(expectedLines(name));
  },
);

test(`${ZSTD} has what pyarrow finds in it`, async () => {
  const frame = spark.read.orc(publicData("orc", ZSTD));
  expect(await typesOf(frame)).toBe("x:bigint,y:int,z:bigint");
  expect(await rowsOf(frame.selectExpr("count(*)", "sum(x)", "sum(y)", "bit_xor(z)"))).toEqual([
    [10_000, -29_723_113_824, 49_995_000, -6966793734792862502n],
  ]);
});

test("Spark's users.orc", async () => {
  expect(await rowsOf(spark.read.orc(publicData("spark/examples/users.orc")))).toEqual([
    ["Alyssa", null, [3, 9, 15, 20]],
    ["Ben", "red", []],
  ]);
});

test("filters use the statistics of old files rightly", async () => {
  const count = (name: string, condition: string) => spark.read.orc(publicData("orc", name)).where(condition).count();
  expect(await count("TestOrcFile.testStripeLevelStats.orc", "int1 = 2")).toBe(5000);
  expect(await count("TestOrcFile.testStripeLevelStats.orc", "string1 = 'three'")).toBe(1000);
  expect(await count("decimal.orc", "_col0 IS NULL")).toBe(2000);
});
