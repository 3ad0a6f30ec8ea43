// Rows, arrays, objects and class instances all become DataFrames, with types that the workers infer.
import { Row, SparkSession } from "kindling";
import { parseCat } from "./cat.js";
import { data } from "./paths.js";

const spark = SparkSession.builder().master("local[2]").getOrCreate();
const lines = spark.sparkContext.textFile(data("cats.txt"));
const fields = lines.map((line) => line.split(","));

// Positional records have the columns _1 and _2, unless they are given names.
console.log(
  await fields
    .map((parts) => Row(...parts))
    .toDF()
    .columns(),
);
console.log(await fields.toDF().columns());
console.log(await fields.toDF("a", "b").columns());

function toObject([name, age]: string[]): { name: string; age: number } {
  return { name, age: Number(age) };
}
console.log(
  await fields
    .map(([name, age]) => Row({ name, age: Number(age) }))
    .toDF()
    .dtypes(),
);
console.log(await spark.createDataFrame(fields.map(toObject)).dtypes());

const cats = lines.map(parseCat);
await cats
  .map((cat) => ({ cat, meals: [7.5, 18] }))
  .toDF()
  .printSchema();
const wide = cats.map((cat) => Object.fromEntries(Array.from({ length: 200 }, (_, i) => [`in${i}`, cat.age + i])));
console.log((await wide.toDF().first()).in199);

cats.toDF().createOrReplaceTempView("cats");
await spark.sql("select name, age from cats where age > 20").show();
await spark.sql("select name, age from cats where age BETWEEN 13 AND 19").show();

await spark.stop();
