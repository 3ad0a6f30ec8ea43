import fc from "fast-check";
import { functions as F, KindlingError } from "kindling";
import { expect, test } from "vitest";
import { plain, randomTables } from "../support/random-tables.js";
import { useSpark } from "../support/session.js";
import { footerStart, recorded, written } from "./parquet-files.js";
import { captureWarnings, load, rowsOf, splittingEvery } from "./reading.js";

const spark = useSpark();
const numRuns = Number(process.env.KINDLING_TEST_RUNS ?? 20);

const layouts = fc.record({
  "parquet.block.size": fc.constantFrom(100, 3000, 10_000, 2 ** 20),
  "parquet.page.size": fc.constantFrom(1, 60, 2 ** 20),
  "parquet.enable.dictionary": fc.boolean(),
  compression: fc.constantFrom("none", "snappy", "zstd", "lz4", "gzip"),
});

test("random tables come back in any layout, at any split size", async () => {
  const tables = randomTables({ nested: true, maxRows: 60 });
  const property = fc.asyncProperty(
    tables,
    layouts,
    fc.integer({ min: 500, max: 5000 }),
    async ({ schema, rows }, layout, bytes) => {
      const frame = spark.createDataFrame(rows, schema);
      const back = load(splittingEvery(spark, bytes), "parquet", await written(frame, layout));
      expect((await back.schema()).simpleString()).toBe((await frame.schema()).simpleString());
      expect(await rowsOf(back)).toEqual(plain(rows));
    },
  );
  await fc.assert(property, { numRuns: numRuns * 2 });
});

test("skipping by statistics never loses a row", async () => {
  const property = fc.asyncProperty(randomTables(), fc.nat(), async ({ schema, rows }, pick) => {
    const frame = spark.createDataFrame(rows, schema).select("c0");
    const file = load(spark, "parquet", await written(frame, { "parquet.block.size": 830 }));
    const column = F.col("c0");
    const value = F.lit(rows[pick % rows.length]?.[0] ?? null).cast((await frame.schema()).fields[0].dataType);
    const tests = [column.lt(value), column.gt(value), column.equalTo(value), column.isin(value), column.isNull()];
    for (const condition of tests.flatMap((each) => [each, F.not(each)])) {
      expect(await rowsOf(file.where(condition))).toEqual(await rowsOf(frame.where(condition)));
    }
  });
  await fc.assert(property, { numRuns });
});

test.each(["arrow-dictionary", "arrow-delta", "arrow-v2", "spark-legacy-int96"])(
  "damage to %s gives rows or a clear error",
  async (name) => {
    captureWarnings();
    const file = recorded(name);
    const positions = fc.oneof(fc.nat(file.length - 1), fc.integer({ min: footerStart(file), max: file.length - 1 }));
    const property = fc.asyncProperty(
      fc.array(fc.tuple(positions, fc.nat(255)), { minLength: 1, maxLength: 4 }),
      async (edits) => {
        const damaged = Buffer.from(file);
        for (const [at, byte] of edits) damaged[at] = byte;
        await load(spark, "parquet", damaged)
          .collect()
          .catch((error: unknown) => {
            expect(error).toBeInstanceOf(KindlingError);
            expect((error as KindlingError).code).toMatch(
              /^(FAILED_READ_FILE|CANNOT_READ_FILE_FOOTER|PARQUET_|AMBIGUOUS_COLUMN)/,
            );
            expect((error as KindlingError).message).toContain("data.parquet");
          });
      },
    );
    await fc.assert(property, { numRuns: numRuns * 2 });
  },
);
