import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { WriteOptions } from "kindling";
import { describe, expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { projectWith, runNode } from "../support/process.js";
import { useSpark } from "../support/session.js";
import { captureWarnings, load, rowsOf, splittingEvery, typesOf } from "./reading.js";

const spark = useSpark();
/** Made by scripts/spark/record-orc.py. */
const recorded = (name: string) => fileURLToPath(new URL(`orc-files/${name}.orc`, import.meta.url));

/** The one file that holds a query's result. */
async function written(query: string, options: WriteOptions = {}) {
  const folder = join(folderWith(), "out");
  await spark.sql(query).coalesce(1).write.orc(folder, options);
  return join(folder, readdirSync(folder).filter((name) => name.endsWith(".orc"))[0]);
}

const RUNS = `
  SELECT id, IF(id % 97 = 5, id * 1000003, id * 7 % 13 - 6) patched,
    IF(id % 97 = 5, 4000000000000000000 + id, id * 7 % 13) wide, -id * id falling,
    9007199254740000 + id * id rising, id DIV 5 repeats, IF(id % 3 = 0, NULL, id * 7919 % 1000 * 100003) packed
  FROM range(3000)`;

describe("files of other writers", () => {
  test("every kind of run of integers", async () => {
    expect(await rowsOf(spark.read.orc(recorded("spark-runs")))).toEqual(await rowsOf(spark.sql(RUNS)));
  });

  test.each(["UTC", "America/Los_Angeles", "Asia/Tokyo"])(
    "times from Los Angeles, some Julian, show the same on a machine in %s, also when written again",
    async (TZ) => {
      const script = `
        import { SparkSession } from "kindling";
        const spark = SparkSession.builder().master("local[1]").getOrCreate();
        await spark.read.orc(process.argv[2]).write.orc("again");
        for (const path of [process.argv[2], "again"]) {
          const rows = await spark.read.orc(path).selectExpr("concat_ws('|', t, d, n) AS text").collect();
          console.log(rows.map((row) => row.text).join("\\n"));
        }
        await spark.stop();`;
      const cwd = projectWith({ "main.js": script });
      const { stdout, stderr } = await runNode(["main.js", recorded("spark-times")], { cwd, env: { TZ } });
      const lines = [
        "1000-01-01 00:00:00.25",
        "1582-10-04 12:00:00",
        "1850-06-01 12:00:00",
        "1969-12-31 15:59:58.5",
        "2024-01-15 08:00:00.000001",
        "2024-07-15 08:00:00",
      ].map((time) => `${time}|${time.slice(0, 10)}|${time}\n`);
      expect(stdout, stderr).toBe(lines.join("").repeat(2));
    },
  );

  test("a union is refused by name, and the columns beside it can be read", async () => {
    const path = recorded("arrow-union");
    await expect(spark.read.orc(path).count()).rejects.toThrow(/"either" of .*arrow-union.orc is an ORC union/);
    const frame = spark.read.orc(path, { schema: "instant TIMESTAMP, clock TIMESTAMP_NTZ" });
    expect(await rowsOf(frame.selectExpr("unix_micros(instant)", "string(clock)"))).toEqual([
      [1_500_000, "1970-01-01 00:00:01.5"],
      [-500_000, "1969-12-31 23:59:59.5"],
      [-1_500_000, "1969-12-31 23:59:58.5"],
    ]);
  });
});

describe("writing", () => {
  test.each([
    RUNS,
    `SELECT TIMESTAMP_NTZ'2020-01-01 00:00:00.5' a, INTERVAL '1-2' YEAR TO MONTH b, INTERVAL 3 MONTH c,
      array(INTERVAL '1 2' DAY TO HOUR) d, map(1, TIMESTAMP_NTZ'1000-01-01') e, DATE'1582-10-10' f`,
    `SELECT timestamp_micros(id * 333333 - 2000000) t FROM range(12)`,
    `SELECT id DIV 700 a, IF(id < 5000, id, NULL) b, id % 200 < 150 c, tinyint(id DIV 150 % 100) d, 'k' || id % 50 e,
      repeat('é', int(id % 40)) || id f, sequence(0, IF(id = 9, 5000, id % 3)) g, shiftleft(1L, int(id % 64)) h
      FROM range(12000)`,
    `SELECT id, array(struct(id)) nested FROM range(0)`,
  ])("keeps the types and values of %s", async (query) => {
    const frame = spark.read.orc(await written(query, { "orc.compress.size": 4096 }));
    expect(await typesOf(frame)).toBe(await typesOf(spark.sql(query)));
    expect(JSON.stringify(await rowsOf(frame.selectExpr("string(struct(*))")))).toBe(
      JSON.stringify(await rowsOf(spark.sql(query).selectExpr("string(struct(*))"))),
    );
  });

  test.each<[WriteOptions, string]>([
    [{}, ".zstd.orc"],
    [{ "orc.compress": "ZLIB" }, ".zlib.orc"],
    [{ "orc.compress": "ZLIB", compression: "snappy" }, ".snappy.orc"],
    [{ compression: "uncompressed" }, ".orc"],
  ])("with %j names its files *%s", async (options, ending) => {
    expect((await written("SELECT 1", options)).replace(/.*part-[^.]*/, "")).toBe(ending);
  });

  test("refuses a codec or a type that it lacks", async () => {
    await expect(written("SELECT 1", { compression: "gzip" })).rejects.toThrow(/compression must be one of .*zlib/);
    await expect(written("SELECT array(NULL) nothing")).rejects.toThrow(/cannot hold the column "nothing"/);
  });
});

describe("stripes", () => {
  const QUERY = `
    SELECT id, 'k' || lpad(id, 5, '0') s, IF(id = 7, double('NaN'), id) x, CAST(id / 100 AS DECIMAL(9,2)) m,
      date_from_unix_date(int(id)) d, timestamp_seconds(id * 86400) t, id >= 9000 b, IF(id < 9000, NULL, id) n
    FROM range(0, 10000, 1, 1)`;
  const striped = () => written(QUERY, { "orc.stripe.size": 1, compression: "none" });

  test("each belongs to one split, and filters keep every row that they should", async () => {
    const frame = splittingEvery(spark, 30_000).read.orc(await striped());
    expect(await frame.count()).toBe(10_000);
    for (const condition of ["x > 9998", "n IS NULL", "NOT id < 2048", "s LIKE 'k020%'", "NOT b", "m <= 20.48"]) {
      expect(await frame.where(condition).count(), condition).toBe(await spark.sql(QUERY).where(condition).count());
    }
  });

  test("those that a filter rules out are not read, nor are other columns", async () => {
    const path = await striped();
    const bytes = readFileSync(path);
    // This leaves the first stripe's footer whole, and makes nonsense of its first column.
    writeFileSync(path, bytes.fill(0xff, 3, 20));
    const frame = spark.read.orc(path);
    await expect(frame.collect()).rejects.toThrow(/damaged/);
    expect(await frame.drop("id").collect()).toHaveLength(10_000);
    for (const condition of [
      "id >= 9000",
      "s >= 'k09000'",
      "s LIKE 'k09%'",
      "m >= 90",
      "d >= date_from_unix_date(9000)",
      "t >= timestamp_seconds(9000 * 86400)",
      "b",
      "n IS NOT NULL",
    ]) {
      await expect(frame.where(condition).collect(), condition).resolves.toHaveLength(1000);
    }
  });
});

describe("schemas", () => {
  const QUERY = "SELECT 300 a, 'é' b, array(named_struct('x', 1.5, 'y', 'why')) c";

  test.each<[string, string, unknown[] | RegExp]>([
    [QUERY, "B STRING, z INT, A BIGINT", ["é", null, 300]],
    [QUERY, "a STRING, b BINARY", ["300", Uint8Array.of(0xc3, 0xa9)]],
    [QUERY, "c ARRAY<STRUCT<z: DATE, Y: STRING, x: DOUBLE>>", [[[null, "why", 1.5]]]],
    [QUERY, "a TINYINT", /"a" of .*\.orc is INT, and cannot be read as TINYINT/],
    [QUERY, "c ARRAY<INT>", /"c.element" of .*\.orc is STRUCT<.*>, and cannot be read as INT/],
    [QUERY, "a MAP<INT, INT>", /"a" of .*\.orc is INT, and cannot be read as MAP/],
    ["SELECT 1 _col0, 'x' _col1", "id INT, name STRING, more INT", [1, "x", null]],
    ["SELECT 1 _col0, 'x' _col1", "_col1 STRING", ["x"]],
  ])("%s as %s", async (query, schema, expected) => {
    const rows = rowsOf(spark.read.orc(await written(query), { schema }));
    if (expected instanceof RegExp) await expect(rows).rejects.toThrow(expected);
    else expect(await rows).toEqual([expected]);
  });

  test("orc.force.positional.evolution ignores the file's names", async () => {
    const options = { schema: "b INT, a STRING", "orc.force.positional.evolution": true };
    expect(await rowsOf(spark.read.orc(await written(QUERY), options).select("a"))).toEqual([["é"]]);
  });

  test("mergeSchema takes the columns of every file", async () => {
    const paths = [await written("SELECT 1 a, struct(1 AS p) s"), await written("SELECT struct(2 AS q) s, 'x' b")];
    expect(await spark.read.orc(paths).columns()).toHaveLength(2);
    const merged = spark.read.orc(paths, { mergeSchema: true }).selectExpr("a", "b", "s.p", "s.q");
    expect(await rowsOf(merged.orderBy("a"))).toEqual([
      [null, "x", null, 2],
      [1, null, 1, null],
    ]);
    const clashing = spark.read.orc([...paths, await written("SELECT 'one' a")], { mergeSchema: true });
    await expect(clashing.count()).rejects.toThrow(/column a is STRING in .*\.orc, and INT/);
  });

  test("text that is not UTF-8 gets a warning", async () => {
    const warnings = captureWarnings();
    const bytes = readFileSync(await written("SELECT 'cafe' name", { compression: "none" }));
    bytes[bytes.indexOf("cafe") + 3] = 0xe9;
    expect(await rowsOf(load(spark, "orc", bytes))).toEqual([["caf\ufffd"]]);
    expect(warnings.join()).toMatch(/"name" of .*data.orc has bytes that are not UTF-8/);
  });
});

describe("wrong files", () => {
  const whole = readFileSync(recorded("spark-runs"));

  test.each<[string, string | Uint8Array, RegExp]>([
    ["text", "a,b\n1,2\n", /data.orc: it is not an ORC file/],
    ["Parquet", "PAR1....PAR1", /data.orc: it is not an ORC file. It looks like Parquet/],
    ["a cut-off file", whole.subarray(0, 2000), /data.orc: .* cut off/],
    ["a file without its middle", Buffer.concat([whole.subarray(0, 9), whole.subarray(99)]), /data.orc: .* damaged/],
  ])("%s is an error, unless ignoreCorruptFiles is set", async (_, content, error) => {
    captureWarnings();
    await expect(load(spark, "orc", content).collect()).rejects.toThrow(error);
    const files = { "data.orc": content, "empty.orc": "", "whole.orc": whole };
    expect(await load(spark, "orc", files, { ignoreCorruptFiles: true }).count()).toBe(3000);
  });
});
