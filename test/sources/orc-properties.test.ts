import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { KindlingError } from "kindling";
import { expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { plain, randomTables } from "../support/random-tables.js";
import { useSpark } from "../support/session.js";
import { captureWarnings, load, rowsOf, splittingEvery } from "./reading.js";

const spark = useSpark({ "spark.sql.session.timeZone": "America/New_York" });
const numRuns = Number(process.env.KINDLING_TEST_RUNS ?? 20);
const codecs = fc.constantFrom("none", "zlib", "snappy", "lz4", "zstd", "brotli");

test("random tables come back with any codec, chunk size and split size", async () => {
  const sizes = fc.integer({ min: 16, max: 400 });
  const tables = randomTables({ nested: true, maxRows: 60 });
  const property = fc.asyncProperty(
    tables,
    codecs,
    sizes,
    sizes,
    async ({ schema, rows }, compression, chunk, split) => {
      const path = join(folderWith(), "out");
      await spark.createDataFrame(rows, schema).write.orc(path, { compression, "orc.compress.size": chunk });
      expect(await rowsOf(splittingEvery(spark, 4 * split).read.orc(path))).toEqual(plain(rows));
    },
  );
  await fc.assert(property, { numRuns });
});

test("stretches of integers of any size and step come back", async () => {
  const ofAnyWidth = fc
    .integer({ min: 0, max: 63 })
    .chain((bits) => fc.bigInt(-(2n ** BigInt(bits)), 2n ** BigInt(bits)));
  const stretch = fc
    .tuple(ofAnyWidth, ofAnyWidth, fc.nat(3), fc.integer({ min: 1, max: 900 }))
    .map(([first, step, jitter, length]) =>
      Array.from({ length }, (_, i) => BigInt.asIntN(64, first + step * BigInt(i) + BigInt((i * i) % (jitter + 1)))),
    );
  const property = fc.asyncProperty(fc.array(stretch, { maxLength: 8 }), async (stretches) => {
    const path = join(folderWith(), "out");
    const rows = stretches.flat().map((value) => [value]);
    await spark.createDataFrame(rows, "n BIGINT").coalesce(1).write.orc(path);
    expect(String(await rowsOf(spark.read.orc(path)))).toBe(String(rows));
  });
  await fc.assert(property, { numRuns });
});

test.each(["none", "zlib", "snappy", "lz4", "zstd"])("a fuzzed %s file gives rows or a clear error", async (codec) => {
  captureWarnings();
  const path = join(folderWith(), "out");
  const query = `
    SELECT id * id a, 'k' || id % 3 b, array(named_struct('c', string(id), 'd', id % 2 = 0)) e, map(id, id / 7) f,
      IF(id % 4 = 0, NULL, timestamp_millis(id * 999)) g, CAST(id AS DECIMAL(30,3)) h, tinyint(id) i, date'2020-01-01' j
    FROM range(0, 40, 1, 1)`;
  await spark.sql(query).write.orc(path, { compression: codec });
  const original = readFileSync(join(path, readdirSync(path).filter((name) => name.endsWith(".orc"))[0]));
  const edit = fc.noBias(fc.tuple(fc.nat(original.length - 1), fc.nat(255), fc.constantFrom(1, 1, 2, 9)));
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 2 }), async (edits) => {
    const bytes = Buffer.from(original);
    for (const [at, byte, count] of edits) bytes.fill(byte, at, Math.min(bytes.length, at + count));
    const outcome = await load(spark, "orc", bytes)
      .selectExpr("hash(string(struct(*)))")
      .collect()
      .catch((error: unknown) => error);
    if (Array.isArray(outcome)) return void expect(outcome).toHaveLength(40);
    expect(outcome).toBeInstanceOf(KindlingError);
    const { code, message } = outcome as KindlingError;
    expect(code, message).toMatch(/^(FAILED_READ_FILE|UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE|AMBIGUOUS_COLUMN_OR_FIELD)/);
    expect(message).toContain("data.orc");
    expect(message).not.toMatch(/undefined|Invalid (typed )?array length|allocation/);
  });
  await fc.assert(property, { numRuns: codec === "none" ? 4 * numRuns : numRuns });
});
