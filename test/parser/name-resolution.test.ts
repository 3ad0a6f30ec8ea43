import { type DataFrame, functions as F } from "kindling";
import { expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { useSpark } from "../support/session.js";

const spark = useSpark();
const staff = spark.sql("VALUES (1, NULL, 30), (2, 1, 20), (3, 1, 10) AS staff(id, boss, pay)");
const bosses = staff.where("boss IS NULL");
const other = spark.sql("VALUES (3, 'c'), (4, 'd') AS other(id, tag)");
const text = async (df: DataFrame) => (await df.collect()).map(String).sort().join("");

test.each<[string, () => DataFrame, string]>([
  [
    "a frame joined with one made from it",
    () => staff.join(bosses, staff.col("boss").eq(bosses.col("id"))).select(staff.col("id"), bosses.col("pay")),
    "[2,30][3,30]",
  ],
  [
    "the same, the other way round",
    () =>
      bosses
        .join(staff, staff.col("boss").eq(bosses.col("id")))
        .drop(bosses.col("pay"))
        .select(staff.col("id"), "pay"),
    "[2,20][3,10]",
  ],
  [
    "a column compared with itself",
    () => staff.join(staff, staff.col("id").eq(staff.col("id"))).selectExpr("count(*)"),
    "[3]",
  ],
  [
    "all columns of one side",
    () => staff.join(bosses, staff.col("boss").eq(bosses.col("id"))).select(bosses.col("*")),
    "[1,null,30][1,null,30]",
  ],
  [
    "each side's key of a join by name",
    () => staff.join(other, "id", "full").select("id", staff.col("id"), other.col("id")),
    "[1,1,null][2,2,null][3,3,3][4,null,4]",
  ],
  [
    "a column dropped two steps earlier",
    () => staff.select("id", "boss").drop("boss").where("pay < 30").orderBy("pay").limit(1),
    "[3]",
  ],
  ["an aggregate after the aggregation", () => staff.groupBy("boss").count().orderBy(F.max("pay")).limit(1), "[1,2]"],
  ["a key after a rollup", () => staff.rollup("boss").count().where(staff.col("boss").isNotNull()), "[1,2]"],
  [
    "a column after a union",
    () => staff.union(staff).where(staff.col("id").eq(1)).select(staff.col("pay")),
    "[30][30]",
  ],
])("finds %s", async (_, query, expected) => expect(await text(query())).toBe(expected));

test.each<[() => unknown, string]>([
  [() => staff.crossJoin(staff).select(staff.col("id")), "AMBIGUOUS_COLUMN_REFERENCE"],
  [() => staff.select(other.col("id")), "MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_MISSING_FROM_INPUT"],
  [
    () => staff.withColumn("id", F.lit(0)).select(staff.col("id")),
    "MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_MISSING_FROM_INPUT",
  ],
  [() => staff.select("id").as("s").where("pay > 0"), "UNRESOLVED_COLUMN.WITH_SUGGESTION"],
])("refuses a column that is not there, or is there twice (%#)", (query, code) => {
  expect(query).toThrow(expect.objectContaining({ code }));
});

test("parameters are values, and name a column or a table only through IDENTIFIER", async () => {
  staff.createOrReplaceTempView("staff");
  expect(await text(spark.sql("SELECT ?, id FROM staff WHERE pay > ? LIMIT ?", ["' OR 1 --", 25, 5]))).toBe(
    "[' OR 1 --,1]",
  );
  expect(await text(spark.sql("SELECT :c, max(IDENTIFIER(:c)) FROM IDENTIFIER(:t)", { c: "pay", t: "staff" }))).toBe(
    "[pay,30]",
  );
});

test("files are tables, and a query keeps the views that it was written against", async () => {
  const folder = folderWith({ "a.csv": "id,n\n1,5\n2,7\n" });
  expect(await text(spark.sql(`SELECT _c1 FROM csv.\`${folder}\``))).toBe("[5][7][n]");
  spark.sql("CREATE OR REPLACE TEMP VIEW wanted AS SELECT 2 AS id");
  const waiting = spark.sql(`SELECT n + 1 FROM '${folder}/*.csv' f JOIN wanted USING (id)`);
  spark.sql("CREATE OR REPLACE TEMP VIEW wanted AS SELECT 1 AS id");
  expect(await text(waiting)).toBe("[8]");
  expect(await text(spark.sql(`SELECT sum(n) / 5 FROM '${folder}/a.csv'`, {}, { dialect: "postgresql" }))).toBe("[2]");
});

test("a view defined in SQL follows the views that it reads", async () => {
  spark.sql("CREATE TEMP VIEW low AS SELECT 1 AS x");
  spark.sql("CREATE TEMP VIEW middle AS SELECT x + 1 AS x FROM LOW");
  spark.sql("CREATE TEMP VIEW high AS SELECT m.x + l.x FROM middle m, low l");
  spark.table("low").createTempView("fixed");
  spark.range(10, 11).toDF("x").createOrReplaceTempView("low");
  expect(await text(spark.sql("SELECT * FROM high, fixed"))).toBe("[21,1]");
  spark.sql("CREATE OR REPLACE TEMP VIEW low AS SELECT x * 2 AS x FROM low");
  expect(await text(spark.table("high"))).toBe("[41]");
  spark.sql("DROP VIEW low");
  expect(() => spark.sql("SELECT * FROM high")).toThrow("`LOW`");
});

test("an aggregate of outer columns belongs to the enclosing query, also where Spark refuses it", async () => {
  const sql = (query: string) => spark.sql(`WITH t(k, v) AS (VALUES (1, 1), (1, 3), (2, 2)) ${query}`);
  expect(await text(sql("SELECT k, (SELECT count(*) FROM range(9) WHERE id < max(v)) FROM t GROUP BY k"))).toBe(
    "[1,3][2,2]",
  );
  expect(
    await text(sql("SELECT k FROM t GROUP BY k HAVING EXISTS (SELECT 1 FROM range(3) HAVING max(id) = max(v))")),
  ).toBe("[2]");
  expect(() => sql("SELECT k FROM t GROUP BY k HAVING EXISTS (SELECT 1 WHERE v = max(v))")).toThrow("neither grouped");
  expect(() => sql("SELECT * FROM t, LATERAL (SELECT max(v))")).toThrow("enclosing query");
});
