// A folder of logs is one RDD of lines.
import { SparkSession } from "kindling";
import { data, output } from "./paths.js";

const spark = SparkSession.builder().master("local[2]").getOrCreate();
const logs = spark.sparkContext.textFile(data("logs"));

console.log(await logs.filter((line) => line.includes(".jpg")).count(), "requests for pictures");
console.log(await logs.map((line) => line.length).take(3));

const fields = logs.map((line) => line.split(" "));
console.log((await fields.first()).slice(5, 7));
await fields.map(([address]) => address).saveAsTextFile(output("addresses"));

const pages = fields.filter((parts) => parts[6].endsWith(".html"));
await pages.map(([address, , user]) => `${address},${user}`).saveAsTextFile(output("visitors"));
await spark.read.csv(output("visitors")).orderBy("_c0").show();

await spark.stop();
