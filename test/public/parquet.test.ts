import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { Decimal, Row } from "kindling";
import { expect, test } from "vitest";
import { rowsOf, splittingEvery } from "../sources/reading.js";
import { publicData } from "../support/public-data.js";
import { useSpark } from "../support/session.js";

const spark = useSpark();

/** Spark's schemas and digests of pyarrow's rows, from scripts/spark/record-parquet.py. */
const answers: Record<string, unknown> = JSON.parse(
  readFileSync(new URL("parquet-answers.json", import.meta.url), "utf8"),
);
const INT96 = "parquet-testing/int96_from_spark.parquet";
const files = readdirSync(publicData(), { recursive: true, encoding: "utf8" });

function canonical(value: unknown): unknown {
  if (value instanceof Uint8Array) return Buffer.from(value).toString("hex");
  if (Array.isArray(value) || value instanceof Row || value instanceof Map) return [...value].map(canonical);
  if (value instanceof Decimal || typeof value === "bigint") return String(value);
  return typeof value === "number" ? Buffer.from(Float64Array.of(value).buffer).reverse().toString("hex") : value;
}

test.each(files.filter((name) => name.endsWith(".parquet") && name !== INT96))("%s", async (name) => {
  const frame = splittingEvery(spark, 5000).read.parquet(publicData(name));
  const digest = createHash("sha256").update(JSON.stringify(canonical(await frame.collect())));
  const schema = (await frame.schema()).simpleString();
  expect({ schema, rows: await frame.count(), digest: digest.digest("hex").slice(0, 32) }).toEqual(answers[name]);
});

test(INT96, async () => {
  const rows = await rowsOf(spark.read.parquet(publicData(INT96)).selectExpr("unix_micros(a)"));
  const micros = [
    1704141296123456,
    1704070800000000,
    253402225200000000n,
    1735599600000000,
    null,
    9089380393200000000n,
  ];
  expect(rows.flat()).toEqual(micros);
});

test.each(files.filter((name) => name.endsWith("_expect.csv")))("%s matches its Parquet file", async (name) => {
  const rows = await rowsOf(spark.read.parquet(publicData(name.replace("_expect.csv", ".parquet"))));
  const expected = await rowsOf(spark.read.csv(publicData(name), { header: true }));
  expect(rows.map((row) => row.map((value) => (value === null ? null : String(value))))).toEqual(expected);
});
