import { join } from "node:path";
import { Decimal, LocalDate, Row, SparkSession } from "kindling";
import { expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { useSpark } from "../support/session.js";

const root = useSpark();

const rowsOf = async (spark: SparkSession, sql: string) => (await spark.sql(sql).collect()).map(String);
const failing = (code: string) => expect.objectContaining({ code });

test("getOrCreate gives the running session until it stops", async () => {
  const spark = SparkSession.builder().config("my.setting", 1).getOrCreate();
  expect(spark).toBe(root);
  expect([spark.conf.get("my.setting"), SparkSession.getActiveSession()]).toEqual(["1", spark]);
  const other = SparkSession.builder().master("local[1]").appName("other").create();
  expect([other.sparkContext.appName, other.sparkContext.defaultParallelism]).toEqual(["other", 1]);
  expect(() => other.range(1).union(spark.range(1))).toThrow(failing("DIFFERENT_CONTEXTS"));
  await other[Symbol.asyncDispose]();
  await expect(other.range(1).count()).rejects.toThrow(/stopped/);
});

test("parameters are values", async () => {
  const values = {
    a: "'; DROP VIEW x",
    b: 2n ** 60n,
    c: Decimal.parse("1.50"),
    d: LocalDate.of(2020, 3, 1),
    e: [1],
    f: null,
  };
  expect(await root.sql("SELECT :a a, :b b, :c c, :d d, :e e, :f f", values).first()).toEqual(Row(values));
  expect(String(await root.sql("SELECT ? - ?", [5, 3]).first())).toBe("[2]");
  expect(() => root.sql("SELECT :constructor", {})).toThrow(failing("UNBOUND_SQL_PARAMETER"));
});

test("a new session has its own views, functions and settings", async () => {
  const [one, two] = [root.newSession(), root.newSession()];
  one.range(2).createTempView("Things");
  one.udf.register("twice", (n: number) => n * 2, "int");
  one.conf.set("spark.sql.ansi.enabled", false);
  expect(await rowsOf(one, "SELECT twice(id), id / 0 FROM things")).toEqual(["[0,null]", "[2,null]"]);
  expect([two.catalog.tableExists("things"), two.catalog.functionExists("twice")]).toEqual([false, false]);
  expect(two.conf.get("spark.sql.ansi.enabled")).toBe("true");
  expect(() => one.range(1).createTempView("things")).toThrow(failing("TEMP_TABLE_OR_VIEW_ALREADY_EXISTS"));
  expect(() => one.table("thing")).toThrow('Did you mean "things"?');
});

test("settings are checked", () => {
  const { conf } = root.newSession();
  expect(() => conf.set("spark.executor.memory", "7g")).toThrow(failing("CANNOT_MODIFY_CONFIG"));
  expect(() => conf.set("spark.task.maxFailures", 9)).toThrow(failing("CANNOT_MODIFY_CONFIG"));
  expect(() => conf.set("spark.sql.session.timeZone", "Mars/Base")).toThrow("Mars/Base");
  expect(() => conf.set("spark.sql.ansi.enabled", "maybe")).toThrow("maybe");
  expect(() => conf.get("constructor")).toThrow(failing("SQL_CONF_NOT_FOUND"));
  expect(conf.get("absent", null)).toBeNull();
});

test("a frame keeps the view that it was made from", async () => {
  const spark = root.newSession();
  spark.createDataFrame(spark.sparkContext.parallelize([1]), ["n"]).createOrReplaceTempView("v");
  const earlier = spark.sql("SELECT n + 1 AS n FROM v");
  earlier.createOrReplaceTempView("v");
  expect(await rowsOf(spark, "SELECT n FROM v")).toEqual(["[2]"]);
  expect([spark.catalog.dropTempView("v"), spark.catalog.dropTempView("v")]).toEqual([true, false]);
  expect(await earlier.count()).toBe(1);
});

test("statements take effect at once", async () => {
  const spark = root.newSession();
  const path = join(folderWith({ "a.csv": "n\n1\n" }), "a.csv");
  spark.sql(`CREATE TEMPORARY VIEW file (n INT) USING csv OPTIONS (path '${path}', header true)`);
  spark.sql("CREATE TEMP VIEW next (m) AS SELECT n + :step FROM file", { step: 1 });
  spark.sql("CACHE TABLE next");
  spark.sql("SET spark.sql.session.timeZone = Asia/Shanghai");
  expect([spark.catalog.isCached("next"), spark.conf.get("spark.sql.session.timeZone")]).toEqual([
    true,
    "Asia/Shanghai",
  ]);
  expect(await spark.catalog.listColumns("next")).toEqual([{ name: "m", dataType: "int", nullable: true }]);
  for (const [sql, rows] of Object.entries({
    "SELECT * FROM next": ["[2]"],
    "SHOW TABLES LIKE 'n*|x'": ["[,next,true]"],
    "SHOW COLUMNS IN next": ["[m]"],
    "DESCRIBE next": ["[m,int,null]"],
    "SHOW FUNCTIONS LIKE 'uppe*'": ["[upper]"],
    "SET my.password = hunter2": ["[my.password,*********(redacted)]"],
    "EXPLAIN SELECT * FROM next": [expect.stringContaining("InMemory")],
  })) {
    expect(await rowsOf(spark, sql), sql).toEqual(rows);
  }
  for (const sql of ["RESET", "CLEAR CACHE", "DROP VIEW file", "DROP VIEW IF EXISTS file"]) spark.sql(sql);
  expect([spark.catalog.isCached("next"), spark.conf.get("spark.sql.session.timeZone")]).toEqual([false, "UTC"]);
  expect(() => spark.sql("DROP VIEW file")).toThrow(failing("TABLE_OR_VIEW_NOT_FOUND"));
});
