// Rows are saved as their text. An existing folder is never overwritten by accident.
import { KindlingError, SparkSession } from "kindling";
import { data, output } from "./paths.js";

const spark = SparkSession.builder().master("local[2]").getOrCreate();

const rows = spark.read.json(data("cats.json")).rdd;
await rows.saveAsTextFile(output("out.txt"));
console.log(await spark.sparkContext.textFile(output("out.txt")).collect());

try {
  await rows.filter((row) => row.age > 20).saveAsTextFile(output("out.txt"));
} catch (error) {
  if (!(error instanceof KindlingError)) throw error;
  console.log(error.message);
}

await spark.stop();
