// A schema built at run time is applied to Rows or arrays. A STRING code keeps its zeros.
import { Row, SparkSession, StringType, StructField, StructType } from "kindling";
import { data } from "./paths.js";

const spark = SparkSession.builder().master("local[2]").getOrCreate();

const schema = StructType("name code".split(" ").map((name) => StructField(name, StringType, true)));
const fields = spark.sparkContext.textFile(data("towns.txt")).map((line) => line.split(","));

const towns = spark.createDataFrame(
  fields.map(([name, code]) => Row(name, code)),
  schema,
);
await towns.printSchema();
await towns.show(2);
await spark.createDataFrame(fields, schema).show(5, false);

await spark.stop();
