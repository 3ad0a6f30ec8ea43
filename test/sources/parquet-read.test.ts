import { gzipSync } from "node:zlib";
import type { ReadOptions } from "kindling";
import { describe, expect, test } from "vitest";
import { useSpark } from "../support/session.js";
import { footerOf, recorded, withFooter, written } from "./parquet-files.js";
import { captureWarnings, type Content, load, rowsOf, splittingEvery, typesOf } from "./reading.js";

const spark = useSpark({ "spark.sql.session.timeZone": "America/Los_Angeles" });
const read = (content: Content | Record<string, Content>, options?: ReadOptions) =>
  load(spark, "parquet", content, options);
const fileOf = (columns: string) => written(spark.sql(`SELECT ${columns}`));
const textsOf = async (content: Content | Record<string, Content>, options?: ReadOptions) => {
  const frame = read(content, options);
  return (await rowsOf(frame.selectExpr(...(await frame.columns()).map((name) => `string(${name})`)))).map((row) =>
    row.join(" | "),
  );
};

describe("files of other writers", () => {
  const long = (value: bigint) => (Number.isSafeInteger(Number(value)) ? Number(value) : value);
  const table = Array.from({ length: 200 }, (_, i) =>
    [
      i % 3 === 0,
      ((i * 2654435761) % 2 ** 32) - 2 ** 31,
      long(((BigInt(i) ** 9n * 31n) % 2n ** 64n) - 2n ** 63n),
      i / 4,
      `é-${Math.floor(i / 5)}`,
      ((i - 100) / 4).toFixed(2),
      [...Array(i % 4).keys()],
    ].map((value) => (i % 7 === 3 ? null : value)),
  );

  test.each(["dictionary", "delta", "split", "v2"])("pyarrow's %s pages", async (name) => {
    expect(await rowsOf(load(splittingEvery(spark, 1500), "parquet", recorded(`arrow-${name}`)))).toEqual(table);
  });

  test("unsigned numbers, units of time, half floats and UUIDs", async () => {
    const frame = read(recorded("arrow-types"));
    expect(await typesOf(frame)).toBe(
      "u8:smallint,u16:int,u32:bigint,u64:decimal(20,0),ms:timestamp,ns:timestamp,local:timestamp_ntz," +
        "time:interval hour to second,half:float,id:string,nothing:int",
    );
    const numbers = frame.selectExpr(
      "u8",
      "u16",
      "u32",
      "u64",
      "unix_micros(ms)",
      "unix_micros(ns)",
      "string(time)",
      "half",
      "id",
    );
    expect(await rowsOf(numbers)).toEqual([
      [
        255,
        65535,
        2 ** 32 - 1,
        "18446744073709551615",
        -1000,
        -1,
        "INTERVAL '00:00:01.5' HOUR TO SECOND",
        -2.5,
        "ffffffff-ffff-ffff-ffff-fffffffffffe",
      ],
      [1, 1, 1, "1", 1700000000123000, 9223372036854775n, "INTERVAL '23:59:59' HOUR TO SECOND", 2 ** -24, null],
    ]);
    expect(await frame.where("u32 > 4000000000 AND u64 > 9e18BD AND id LIKE 'f%'").count()).toBe(1);
    expect(await textsOf(recorded("arrow-types"), { schema: "ns BIGINT" })).toEqual(["-1", "9223372036854775807"]);
  });

  test.each(["int96", "micros"])("Spark's legacy lists, maps and calendar, with %s timestamps", async (name) => {
    expect(await textsOf(recorded(`spark-legacy-${name}`))).toEqual([
      "1000-03-01 | 1001-01-01 01:02:03.123456 | 1850-07-01 12:00:00 | [1, 2] | [[a], null, []] | [{1}] | {k -> [1.5]} | " +
        "INTERVAL '1-2' YEAR TO MONTH",
    ]);
  });

  test("the calendar of a file that does not name one is an option", async () => {
    const file = withFooter(recorded("spark-legacy-int96"), () => ({ properties: [] }));
    const day = (datetimeRebaseMode?: string) => textsOf(file, { schema: "day DATE", datetimeRebaseMode });
    expect([await day(), await day("legacy")]).toEqual([["1000-03-07"], ["1000-03-01"]]);
    await expect(day("EXCEPTION")).rejects.toThrow(/data.parquet has a date before 1582.*LEGACY/);
    await expect(day("old")).rejects.toThrow(/datetimeRebaseMode must be one of/);
  });

  test("a repeated field outside a list, and a list of tuples", async () => {
    const file = withFooter(recorded("spark-legacy-micros"), ({ schema }) => ({
      schema: schema.flatMap((element, i) => {
        const parent = schema[i - 1]?.name;
        if (parent === "dense") return { ...element, name: "bare" };
        return parent === "points" ? { ...element, name: "points_tuple" } : element.name === "dense" ? [] : element;
      }),
    }));
    expect(await rowsOf(read(file).select("bare", "points"))).toEqual([[[1, 2], [[1]]]]);
  });

  test("a stored schema that no longer fits the file is not believed", async () => {
    const { properties } = footerOf(await fileOf("interval 1 year a, 2 b"));
    expect(await typesOf(read(withFooter(await fileOf("'x' a, 2D c"), () => ({ properties }))))).toBe(
      "a:string,c:double",
    );
  });
});

describe("schemas", () => {
  test.each([
    ["1Y a, 2 b, 3 c, 1.5F d", "a BIGINT, b DOUBLE, c DECIMAL(12,2), d DOUBLE", "1 | 2.0 | 3.00 | 1.5"],
    ["1.25BD a, 7L b", "a DECIMAL(30,20), b SMALLINT", "1.25000000000000000000 | 7"],
    ["date'2024-01-31' a, x'41' b", "a TIMESTAMP_NTZ, b STRING", "2024-01-31 00:00:00 | A"],
    ["1 a, 2 b", "B INT, gone ARRAY<INT>, A INT", "2 |  | 1"],
    ["array(named_struct('x', 1, 'y', 2), null) a", "a ARRAY<STRUCT<z: INT, Y: BIGINT>>", "[{null, 2}, null]"],
    ["array(named_struct('x', map(1, 2, 3, 4)), null) a", "a ARRAY<STRUCT<z: INT>>", "[{null}, null]"],
  ])("%s read as %s", async (columns, schema, expected) => {
    expect(await textsOf(await fileOf(columns), { schema })).toEqual([expected]);
  });

  test.each([
    ["'1' a", "a INT", /data.parquet: its column a is STRING, which cannot be read as INT/],
    ["1.25BD a", "a DECIMAL(5,1)", /is DECIMAL\(3,2\), which cannot be read as DECIMAL\(5,1\)/],
    ["1L a", "a DOUBLE", /is BIGINT, which cannot/],
    ["array(1) a", "a MAP<INT,INT>", /is ARRAY, which cannot/],
    ["named_struct('b', 1D) a", "a STRUCT<b: FLOAT>", /its column a.b is DOUBLE/],
    ["300 a", "a TINYINT", /300[^]*data.parquet/],
  ])("%s is not read as %s", async (columns, schema, message) => {
    await expect(read(await fileOf(columns), { schema }).collect()).rejects.toThrow(message);
  });

  test("mergeSchema unites the fields of all files", async () => {
    const files = {
      "1.parquet": await fileOf("1 id, named_struct('a', 1.5BD) s"),
      "2.parquet": await fileOf("'x' extra, 2L ID, named_struct('b', true, 'a', 10.25BD) s"),
    };
    expect(await typesOf(read(files))).toBe("id:int,s:struct<a:decimal(2,1)>");
    expect(await textsOf(files, { mergeSchema: true })).toEqual(["1 | {1.50, null} | ", "2 | {10.25, true} | x"]);
    const clash = read({ ...files, "3.parquet": await fileOf("'3' id") }, { mergeSchema: true });
    await expect(clash.schema()).rejects.toThrow(/id is STRING in .*3.parquet, and BIGINT/);
  });

  test("strings that are not UTF-8 get a warning", async () => {
    const warnings = captureWarnings();
    expect(await textsOf(await fileOf("x'41ff' a"), { schema: "a STRING" })).toEqual(["A\ufffd"]);
    expect(warnings.join("")).toMatch(/data.parquet has strings that are not UTF-8/);
  });
});

describe("bad files", () => {
  const good = recorded("arrow-v2");
  const withCodec = (codec: number) =>
    withFooter(good, ({ rowGroups }) => ({
      rowGroups: rowGroups.map((group) => ({
        ...group,
        columns: group.columns.map(({ metadata }) => ({ metadata: { ...metadata!, codec } })),
      })),
    }));

  test.each<[Content, RegExp]>([
    ["a,b\n1,2\n", /not a Parquet file.*read.csv/],
    ['{"name": "Miso"}', /not a Parquet file.*read.json/],
    [gzipSync(good), /is a gzip file/],
    [good.subarray(0, -1), /cut off/],
    ["PAR1", /cut off/],
    ["PARE12345678PARE", /encrypted/],
    [good.subarray(-100), /footer is damaged/],
    [good.subarray(200), /damaged/],
    [withCodec(3), /compressed with lzo/],
    [withCodec(1), /the column \w+ is damaged/],
    [
      withFooter(good, ({ rowGroups: [first] }) => ({ rowGroups: [{ ...first, rowCount: 149 }] })),
      /do not match the number of rows/,
    ],
  ])("bad file %# is refused by name", async (content, message) => {
    const error = await read(content)
      .collect()
      .catch((thrown: Error) => thrown);
    expect(String(error)).toMatch(message);
    expect(String(error)).toContain("data.parquet");
  });

  test("ignoreCorruptFiles passes over them with a warning", async () => {
    const warnings = captureWarnings();
    expect(await read({ "a.parquet": "junk", "b.parquet": good }, { ignoreCorruptFiles: true }).count()).toBe(200);
    expect(warnings.join("")).toContain("a.parquet");
  });

  test("a changed byte is noticed, but not in a column or row group that the query does not need", async () => {
    const frame = spark
      .range(1000)
      .selectExpr("id", "concat('n', lpad(id, 4, '0')) name", "if(id < 500, 1, null) early");
    const file = await written(frame, { compression: "none", "parquet.block.size": 4000 });
    file[file.indexOf("n0001")] = 0;
    const damaged = read(file);
    await expect(damaged.collect()).rejects.toThrow(/the column name is damaged \(a page fails its checksum/);
    expect(await damaged.select("id").collect()).toHaveLength(1000);
    for (const condition of [
      "id > 900",
      "id IN (600, 700)",
      "NOT id <= 500",
      "name LIKE 'n09%'",
      "early IS NULL",
      "id = 999 OR name > 'o'",
    ]) {
      expect(await rowsOf(damaged.where(condition))).toEqual(await rowsOf(frame.where(condition)));
    }
  });
});
