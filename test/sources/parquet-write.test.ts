import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { useSpark } from "../support/session.js";
import { footerOf, written } from "./parquet-files.js";
import { load, rowsOf, typesOf } from "./reading.js";

const spark = useSpark();
const chunksOf = (file: Buffer) => footerOf(file).rowGroups[0].columns.map(({ metadata }) => metadata!);

test("Parquet is the default format, with partition folders", async () => {
  const path = join(folderWith(), "out");
  await spark.range(100).selectExpr("id", "int(id % 40) k").write.partitionBy("k").save(path);
  expect(await rowsOf(spark.read.load(path).where("k = 39").orderBy("id"))).toEqual([
    [39, 39],
    [79, 39],
  ]);
});

test.each([
  [undefined, ".snappy.parquet"],
  ["none", ".parquet"],
  ["GZIP", ".gz.parquet"],
  ["zstd", ".zstd.parquet"],
  ["lz4", ".lz4hadoop.parquet"],
  ["lz4_raw", ".lz4raw.parquet"],
  ["brotli", ".br.parquet"],
])("compression %s", async (compression, extension) => {
  const file = await written(spark.range(30_000), { compression });
  expect(file.fileName.slice(file.fileName.indexOf("."))).toBe(extension);
  expect(await rowsOf(load(spark, "parquet", file).selectExpr("sum(id)"))).toEqual([[449_985_000]]);
});

test("many pages, with dictionaries where they pay and until they are full", async () => {
  const frame = spark
    .range(70_000)
    .selectExpr(
      "if(id % 5 = 0, null, concat('k', id % 300)) few",
      "id * 1000003 distinct",
      "if(id < 30000, 'é', concat(repeat('x', 60), id)) growing",
      "if(id < 25000, null, id % 3 = 0) flag",
      "if(id % 999 = 0, 9007199254740993L + id, id div 1000) rare",
      "sequence(0, int(id % 3)) list",
    );
  const file = await written(frame);
  expect(chunksOf(file).map(({ encodings }) => encodings.includes(8))).toEqual([true, false, true, false, true, true]);
  const [got, wanted] = [await load(spark, "parquet", file).collect(), await frame.collect()];
  expect(got.length).toBe(wanted.length);
  expect(got.findIndex((row, i) => String(row) !== String(wanted[i]))).toBe(-1);
});

test("row groups stay near their size when rows are large", async () => {
  const frame = spark.range(60).selectExpr("repeat(string(id + 10), 50000) text");
  const { rowGroups } = footerOf(await written(frame, { compression: "none", "parquet.block.size": 2 ** 20 }));
  expect(Math.max(...rowGroups.map(({ uncompressedSize }) => uncompressedSize))).toBeLessThan(1.5 * 2 ** 20);
});

test("statistics follow the format's orders", async () => {
  const frame = spark.sql(
    "VALUES (-1, 'é', 0D, 1D, -1e20BD), (1, 'z', 0D, double('NaN'), 1BD), (null, 'zz', null, 2D, 0BD)",
  );
  const bounds = chunksOf(await written(frame)).map(({ statistics: { min, max, nullCount } = {} }) => [
    min?.toString("hex"),
    max?.toString("hex"),
    nullCount,
  ]);
  expect(bounds).toEqual([
    ["ffffffff", "01000000", 1],
    ["7a", "c3a9", 0],
    ["0000000000000080", "0000000000000000", 1],
    [undefined, undefined, 0],
    ["fa9438a1d29cf00000", "000000000000000001", 0],
  ]);
});

test.each([
  ["INT96", "1500-01-01 00:00:00.123456"],
  ["TIMESTAMP_MILLIS", "1500-01-01 00:00:00.123"],
])("timestamps as %s", async (type, expected) => {
  const session = spark.newSession();
  session.conf.set("spark.sql.parquet.outputTimestampType", type);
  const file = await written(session.sql("SELECT timestamp'1500-01-01 00:00:00.123456' t"));
  expect(await rowsOf(load(spark, "parquet", file).selectExpr("string(t)"))).toEqual([[expected]]);
});

test("an empty result keeps its schema, with intervals and odd names", async () => {
  const frame = spark.sql("SELECT array(interval 1 day) a, timestamp_ntz'2024-01-01' `b.c d` WHERE false");
  const empty = load(spark, "parquet", await written(frame));
  expect([await typesOf(empty), await empty.count()]).toEqual(["a:array<interval day>,b.c d:timestamp_ntz", 0]);
});

test.each([
  ["null a", {}, /cannot hold the column "a"/],
  ["1 a", { compression: "lzo" }, /cannot be written with the compression "lzo". Use one of uncompressed, snappy/],
  ["1 a", { "parquet.block.size": "big" }, /parquet.block.size must be a whole number/],
])("%s with %j is refused", async (columns, options, message) => {
  await expect(written(spark.sql(`SELECT ${columns}`), options)).rejects.toThrow(message);
});
