// Saving makes a folder of part files, which reads back as one input.
import { KindlingError, SparkSession } from "kindling";
import { data, output } from "./paths.js";

const spark = SparkSession.builder().master("local[2]").getOrCreate();

const cats = spark.read.format("json").load(data("cats.json"));
console.log(await cats.columns());

await cats.select("name", "age").write.format("csv").save(output("out.csv"));
console.log(await spark.sparkContext.textFile(output("out.csv")).collect());

// A text file holds one string column.
await cats.select("name").write.format("text").save(output("names.txt"));
try {
  await cats.selectExpr("name", "string(age)").write.format("text").save(output("both.txt"));
} catch (error) {
  if (!(error instanceof KindlingError)) throw error;
  console.log(error.message);
}

await spark.stop();
