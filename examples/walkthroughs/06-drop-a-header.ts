// The header is read first, and the filter captures it like any other variable.
import { SparkSession } from "kindling";
import { data } from "./paths.js";

const spark = SparkSession.builder().master("local[2]").getOrCreate();

const lines = spark.sparkContext.textFile(data("stock.txt")).cache();
const header = await lines.first();
const records = lines.filter((line) => line !== header).map((line) => line.split(";"));

await records
  .map(([item, shelf, count]) => [item, shelf, Number(count)])
  .toDF(header.split(";"))
  .show();

await spark.stop();
