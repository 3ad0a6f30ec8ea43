import { readdirSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { registerFormat } from "kindling";
import { expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { useSpark } from "../support/session.js";
import { testReading } from "./read-cases.js";
import { captureWarnings, partFiles, rowsOf, typesOf } from "./reading.js";

const spark = useSpark();

testReading(spark, "text", {
  "partition columns and their types": {
    content: {
      "n=1/d=2024-01-31/z=007/t=2024-01-31 10%3A00%3A00/a": "x",
      "n=3000000000/d=__HIVE_DEFAULT_PARTITION__/z=12/t=2024-01-01/b": "y",
      _SUCCESS: "",
    },
    types: "value:string,n:bigint,d:date,z:string,t:timestamp",
    rows: [
      ["x", 1, "2024-01-31", "007", new Date("2024-01-31T10:00Z")],
      ["y", 3e9, null, "12", new Date("2024-01-01")],
    ],
  },
  "a schema gives the types": {
    content: { "n=1/a": "x" },
    options: { schema: "n STRING, v STRING" },
    types: "v:string,n:string",
    rows: [["x", "1"]],
  },
  "a value that is not of the type": {
    content: { "n=x/a": "x" },
    options: { schema: "v STRING, n INT" },
    error: /n=x.*INT/,
  },
  "conflicting folders": { content: { "a=1/f": "x", "b=1/f": "y" }, error: /"a=1" and "b=1"/ },
  "other folders are not passed over in silence": {
    content: { a: "x", "old/b": "y" },
    rows: [["x"]],
    warning: /old.b.*recursiveFileLookup/,
  },
  recursiveFileLookup: {
    content: { "k=1/a": "x", "old/b": "y" },
    options: { recursiveFileLookup: true },
    rows: [["x"], ["y"]],
  },
  ignoreCorruptFiles: {
    content: { a: "x", "b.gz": "y", c: "z" },
    options: { ignoreCorruptFiles: true },
    rows: [["x"], ["z"]],
    warning: /b\.gz/,
  },
  pathGlobFilter: { content: { "a.log": "x", "b.bak": "y" }, options: { pathGlobFilter: "*.log" }, rows: [["x"]] },
});

test("partition values are escaped, stay inside the folder and read back", async () => {
  const parent = folderWith();
  const path = join(parent, "out");
  const values = ["n/a", "x=y", "5%", null, "../../up", "..", "__HIVE_DEFAULT_PARTITION__", "é *"];
  const rows = values.map((k, i) => [i, k]);
  await spark.createDataFrame(rows, "i INT, k STRING").write.partitionBy("K").json(path);
  expect(readdirSync(parent)).toEqual(["out"]);
  expect(readdirSync(path)).toEqual(
    expect.arrayContaining(["k=n%2Fa", "k=x%3Dy", "k=5%25", "k=__HIVE_DEFAULT_PARTITION__", "k=..%2F..%2Fup"]),
  );
  expect(await rowsOf(spark.read.json(path).orderBy("i"))).toEqual(rows);
});

test("a task writes one file for each of 12,000 partition values", async () => {
  const path = join(folderWith(), "out");
  await spark.range(0, 24_000, 1, 1).selectExpr("id", "id % 12000 k").write.partitionBy("k").csv(path);
  expect(Object.keys(partFiles(path))).toHaveLength(12_000);
  expect(await spark.read.schema("id INT").csv(path).where("id % 12000 = k").count()).toBe(24_000);
});

test.each([
  ["static", ["k=2/part-00000-ID.txt"]],
  ["dynamic", ["k=1/part-00000-ID.txt", "k=2/part-00000-ID.txt"]],
])("%s overwrite", async (partitionOverwriteMode, files) => {
  const path = join(folderWith(), "out");
  await spark.sql("VALUES ('old', 1), ('old', 2)").toDF("v", "k").coalesce(1).write.partitionBy("k").text(path);
  await spark
    .sql("SELECT 'new' v, 2 k")
    .write.text(path, { mode: "overwrite", partitionBy: ["k"], partitionOverwriteMode });
  expect(Object.keys(partFiles(path))).toEqual(files);
  expect(partFiles(path)["k=2/part-00000-ID.txt"]).toBe("new\n");
});

test("folders that a filter rules out are not opened", async () => {
  const path = folderWith({ "d=2024-01-31/a.csv": "1", "d=2023-01-31/a.csv.gz": "not gzip" });
  const frame = spark.read.schema("n INT").csv(path);
  expect(await rowsOf(frame.where("year(d) = 2024 AND n > 0"))).toEqual([[1, "2024-01-31"]]);
  expect(await frame.where("d > '2030-01-01'").count()).toBe(0);
  await expect(frame.count()).rejects.toThrow(/a\.csv\.gz/);
});

test("paths, basePath, modification times and input_file_name", async () => {
  const path = folderWith({ "k=1/a": "x", "k=2/b": "y" });
  const [a, b] = [join(path, "k=1/a"), join(path, "k=2/b")];
  utimesSync(a, new Date("2020-01-01"), new Date("2020-01-01"));
  expect(await rowsOf(spark.read.text(a, pathToFileURL(b)))).toEqual([["x"], ["y"]]);
  expect(await rowsOf(spark.read.text([b], { basePath: path }))).toEqual([["y", 2]]);
  expect(await rowsOf(spark.read.text(path, { modifiedBefore: "2021-01-01T00:00:00" }))).toEqual([["x", 1]]);
  expect(
    await spark.read
      .textFile(path)
      .filter((line) => line !== "x")
      .collect(),
  ).toEqual(["y"]);
  const names = await rowsOf(spark.read.text(path).coalesce(1).selectExpr("input_file_name()"));
  expect(names).toEqual([[expect.stringContaining(a)], [expect.stringContaining(b)]]);
});

test("nothing is read before an action, and a known schema catches a wrong column at once", async () => {
  const path = folderWith({ "a.csv": "1" });
  const missing = spark.read.csv(join(path, "missing")).select("x");
  await expect(missing.count()).rejects.toMatchObject({ code: "PATH_NOT_FOUND" });
  expect(() => spark.read.schema("n INT").csv(path).select("m")).toThrow(/`?m`?/);
  await expect(spark.read.json(folderWith()).count()).rejects.toMatchObject({ code: "UNABLE_TO_INFER_SCHEMA" });
});

test.each([
  ["a.csv", "name;age\nMiso;21\n", "name:string,age:int"],
  ["a.TSV", "Miso\t21\nOlive\t14\n", "_c0:string,_c1:int"],
  ["a.ndjson", '{"age":21}', "age:bigint"],
  ["a", '[{"age":21}]', "age:bigint"],
  ["a.log", "a,b", "value:string"],
])("a query detects the format, header and types of %s", async (name, content, types) => {
  const path = join(folderWith({ [name]: content }), "*");
  expect(await typesOf(spark.sql(`SELECT * FROM '${path}'`))).toBe(types);
});

test("ignoreMissingFiles passes over a file that has gone since it was listed", async () => {
  const warnings = captureWarnings();
  const path = folderWith({ a: "1", b: "2" });
  const [strict, lenient] = [false, true].map((ignoreMissingFiles) => spark.read.csv(path, { ignoreMissingFiles }));
  await Promise.all([strict.schema(), lenient.schema()]);
  rmSync(join(path, "a"));
  await expect(strict.count()).rejects.toMatchObject({ code: "PATH_NOT_FOUND" });
  expect(await rowsOf(lenient)).toEqual([["2"]]);
  expect(warnings.join()).toContain(join(path, "a"));
});

test("CSV and JSON are read from strings as from files", async () => {
  const sc = spark.sparkContext;
  const lines = sc.parallelize(["name,age", "Miso,21", '"Olive, Jr",14', "Biscuit,"], 3);
  const cats = [
    ["Miso", 21],
    ["Olive, Jr", 14],
    ["Biscuit", null],
  ];
  expect(await rowsOf(spark.read.csv(lines, { header: true, inferSchema: true }))).toEqual(cats);
  expect(await rowsOf(spark.read.json(sc.parallelize(['{\n"a": 1\n}', '{"a":2.5}'], 4)))).toEqual([[1], [2.5]]);
  expect(await rowsOf(spark.read.schema("a INT").json(spark.sql(`SELECT '{"a":1}'`)))).toEqual([[1]]);
});

test("a registered format reads and writes in users' values, with partition folders", async () => {
  const usual = "=";
  registerFormat("pairs", {
    schema: "name STRING, n INT",
    options: ["sign"],
    async *read(file) {
      for await (const line of file.lines()) {
        const [name, n] = line.split(file.option("sign") ?? usual);
        if (n) yield { n: Number(n), name };
      }
    },
    write: (file) => ({
      write: (row) => file.write(`${row.name}${file.option("SIGN") ?? usual}${row.n}\n`),
      close: () => file.write("end\n"),
    }),
  });
  const path = join(folderWith(), "out");
  await spark.sql("SELECT 'a' name, 1 n, 7 k").write.format("pairs").option("sign", ":").partitionBy("k").save(path);
  expect(partFiles(path)).toEqual({ "k=7/part-00000-ID.pairs": "a:1\nend\n" });
  expect(await rowsOf(spark.read.format("Pairs").load(path, { sign: ":" }).select("k", "n"))).toEqual([[7, 1]]);
  expect(() => registerFormat("csv", { read: () => [] })).toThrow(/built in/);
});
