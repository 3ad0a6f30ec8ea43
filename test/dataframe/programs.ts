// DataFrame programs whose answers come from real Spark. scripts/spark/record-frames.py reads this file as text and
// runs each program as Python, so they keep to calls, literals and arrows without blocks.
import { type DataFrame, functions as F, type SparkSession, Window } from "kindling";

export const TABLES = {
  cats: `SELECT * FROM VALUES ('Biscuit', 9, 4.5D, 'tabby', 1), ('Miso', 21, double('NaN'), 'siamese', 2),
    ('Olive', 14, 3.25D, 'tabby', 1), ('Pip', NULL, NULL, NULL, 9), ('Tofu', 14, 5D, 'manx', NULL)
    AS t(name, age, weight, breed, ownerId)`,
  owners: `SELECT * FROM VALUES (1, 'Ada', 'Leeds'), (2, 'Bo', NULL), (3, 'Cy', 'York') AS t(ownerId, owner, city)`,
  nested: `SELECT 1 AS id, array(3, 1, NULL) AS xs, map('a', 1, 'b', 2) AS m,
    named_struct('x', 1, 'y', named_struct('z', 'deep')) AS s, ' a-b ' AS \`t.t\`, '{"n":5}' AS json`,
};

export type Tables = Record<keyof typeof TABLES, DataFrame> & { spark: SparkSession };

/** Rows are compared in order only where a name begins with "ordered". */
export const programs = ({ spark, cats, owners, nested }: Tables): Record<string, () => DataFrame> => ({
  select: () => cats.select("name", F.col("AGE"), F.col("age").plus(1), cats.col("breed").alias("b")),
  "select a list and a star": () => cats.select(["name", "*"]),
  selectExpr: () => cats.selectExpr("upper(name) AS n", "age * 2", "*"),
  arithmetic: () =>
    cats.select(F.col("age").minus(1), F.col("age").multiply(1.5), F.col("age").divide(2), F.col("age").mod(4)),
  bits: () => cats.select(F.col("age").bitwiseAND(6), F.col("age").bitwiseOR(1), F.col("age").bitwiseXOR(3)),
  comparisons: () =>
    cats.select(F.col("age").gt(9), F.col("age").leq(14), F.col("age").notEqual(9), F.col("age").eqNullSafe(null)),
  tests: () => cats.select(F.col("age").between(10, 20), F.col("age").isin(9, 21), F.col("breed").isNull()),
  logic: () => cats.select(F.col("age").gt(9).and(F.col("weight").isNaN()).or(F.col("breed").isNotNull()).alias("x")),
  matching: () => cats.select(F.col("name").like("M%"), F.col("name").rlike("i.e"), F.col("name").contains("is")),
  ends: () => cats.select(F.col("name").startsWith("B"), F.col("name").endsWith("o"), F.col("name").substr(2, 2)),
  casts: () =>
    cats.select(F.col("age").cast("string"), F.col("name").try_cast("int"), F.lit("1.5").cast("decimal(3,1)")),
  literals: () => owners.select(F.lit(1), F.lit(3000000000), F.lit(0.5), F.lit("a"), F.lit(true), F.lit(null)),
  when: () =>
    cats.select(
      F.when(F.col("age").lt(10), "young").when(F.col("age").lt(20), "old").otherwise("very"),
      F.when(F.col("age").gt(9), 1),
    ),
  nested: () =>
    nested.select("s.y.z", F.col("xs").getItem(0), F.col("m").getItem("b"), F.col("s").getField("x"), "s.*", "`t.t`"),
  "struct fields": () => nested.select(F.col("s").withField("y.w", F.lit(2)).dropFields("x").alias("s")),
  "struct and array": () =>
    cats.select(F.struct("name", F.col("age").alias("years")).alias("s"), F.array("age", "ownerId")),
  lambdas: () =>
    nested.select(
      F.transform("xs", (x, i) => x.plus(i)).alias("a"),
      F.filter("xs", (x) => x.gt(1)).alias("b"),
      F.aggregate(F.array_compact("xs"), F.lit(0), (a, x) => a.plus(x)).alias("c"),
      F.transform("xs", (x) => F.transform("xs", (y) => x.multiply(y))).alias("d"),
    ),
  "names and constants": () =>
    nested.select(
      F.split("`t.t`", "-"),
      F.regexp_replace("`t.t`", "b", "id"),
      F.concat_ws("id", "id", "id"),
      F.lpad("id", 3, "0"),
    ),
  trims: () => nested.select(F.trim("`t.t`"), F.ltrim("`t.t`", F.lit(" a")).alias("l"), F.rtrim("`t.t`")),
  json: () => nested.select(F.from_json("json", "n INT").alias("j"), F.to_json("s"), F.get_json_object("json", "$.n")),
  dates: () =>
    owners.select(F.date_format(F.date_add(F.to_date(F.lit("01/03/2020"), "dd/MM/yyyy"), "ownerId"), "E d").alias("d")),
  explode: () => nested.select("id", F.explode("m").alias("k", "v")).withColumn("x", F.explode(F.array("v", "id"))),
  colRegex: () => cats.select(cats.colRegex("`.*e`")),
  withColumn: () => cats.withColumn("AGE", F.col("age").plus(1)).withColumns({ one: F.lit(1), n: F.length("name") }),
  renames: () =>
    cats.withColumnRenamed("age", "years").withColumnRenamed("none", "x").withColumnsRenamed({ name: "cat" }),
  drop: () => cats.drop("age", "none").drop(cats.col("weight")),
  toDF: () => owners.toDF("a", "b", "c"),
  filter: () => cats.filter("age > 9").where(F.col("breed").notEqual("manx")),
  "filter on a dropped column": () => cats.select("name").where("age > 9"),
  ordered: () => cats.orderBy(F.desc("age"), "name"),
  "ordered with nulls": () => cats.sort(F.col("age").asc_nulls_last(), F.col("name").desc()).offset(1).limit(3),
  distinct: () => cats.select("age").distinct(),
  dropDuplicates: () => cats.dropDuplicates(["breed"]).select("breed"),
  agg: () =>
    cats.groupBy("breed").agg(F.count("*"), F.sum("age"), F.mean("age"), F.countDistinct("age"), F.max("name")),
  "agg of all": () => cats.agg(F.min("age").alias("least"), F.sum_distinct("age"), F.count("age")),
  "agg by name": () => cats.groupBy("breed").agg({ age: "mean" }),
  "count by an expression": () => cats.groupBy(F.col("age").mod(2).alias("odd"), F.length("name")).count(),
  "numeric shortcuts": () => cats.groupBy("breed").sum().join(cats.groupBy("breed").max("age"), "breed"),
  rollup: () => cats.rollup("breed", "age").count(),
  cube: () => cats.cube("breed", "ownerId").agg(F.grouping("breed"), F.grouping_id(), F.avg("age")),
  "pivot on found values": () => cats.groupBy("ownerId").pivot("breed").count(),
  pivot: () => cats.groupBy("ownerId").pivot("age", [9, 14]).agg(F.max("name").alias("n"), F.count("name").alias("c")),
  unpivot: () => cats.unpivot(["name"], ["age", "weight"], "what", "value"),
  "join using": () => cats.join(owners, "ownerId"),
  "full join": () => cats.join(owners, ["ownerId"], "full_outer"),
  "join on": () =>
    cats.join(owners, cats.col("ownerId").equalTo(owners.col("ownerId")), "left").drop(owners.col("ownerId")),
  "semi and anti": () =>
    cats.join(owners, "ownerId", "leftsemi").union(cats.join(F.broadcast(owners), "ownerId", "anti")),
  "self-join": () =>
    cats
      .alias("a")
      .join(cats.alias("b"), F.col("a.age").lt(F.col("b.age")))
      .select("a.name", "b.name"),
  crossJoin: () => owners.select("owner").crossJoin(spark.range(2)),
  unionByName: () => owners.unionByName(cats.select("name", "ownerId"), true),
  intersect: () => cats.select("ownerId").intersect(owners.select("ownerId")),
  exceptAll: () => cats.select("ownerId").exceptAll(owners.select("ownerId")),
  subtract: () => cats.select("ownerId").subtract(owners.select("ownerId")),
  windows: () =>
    cats.select(
      "name",
      F.rank()
        .over(Window.partitionBy("breed").orderBy(F.desc("age")))
        .alias("rank"),
      F.lag("name", 1, "none").over(Window.orderBy("name")).alias("lag"),
      F.sum("age").over(Window.orderBy("name").rowsBetween(Window.unboundedPreceding, Window.currentRow)).alias("sum"),
      F.count("*").over(Window.orderBy("age").rangeBetween(-5, 5)).alias("near"),
    ),
  "scalar subquery": () => cats.where(F.col("age").gt(cats.agg(F.avg("age")).scalar())),
  "drop missing": () => cats.na.drop(),
  "drop all missing": () => cats.na.drop("all", ["age", "weight"]),
  fill: () => cats.na.fill(2.7).na.fill("?", ["breed"]),
  "fill by column": () => cats.na.fill({ age: 0, breed: "?" }),
  "fill repeated names": () => cats.join(owners, cats.col("ownerId").equalTo(owners.col("ownerId")), "full").na.fill(0),
  "ordered describe": () => cats.drop("weight").describe("name", "ownerId"),
  "ordered summary": () => cats.coalesce(1).summary("count", "min", "25%", "50%", "max", "count_distinct"),
  crosstab: () => cats.stat.crosstab("breed", "age"),
  "ordered range": () => spark.range(10, -5, -4, 3),
  repartition: () => cats.repartition(3, "breed").sortWithinPartitions("age").coalesce(2).repartitionByRange(2, "name"),
  "unknown column": () => cats.select("agee"),
  "ambiguous column": () => cats.crossJoin(owners).select("ownerId"),
  "column without an aggregate": () => cats.groupBy("breed").agg(F.col("age")),
  "union of different widths": () => cats.union(owners),
  "filter on a number": () => cats.where(F.col("age")),
  "unknown kind of join": () => cats.join(owners, "ownerId", "sideways" as "left"),
});
