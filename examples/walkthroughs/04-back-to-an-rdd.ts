// A DataFrame's rows go back to ordinary functions, and a Dataset keeps its class.
import { SparkSession } from "kindling";
import { parseCat } from "./cat.js";
import { data } from "./paths.js";

const spark = SparkSession.builder().master("local[2]").getOrCreate();
const cats = spark.sparkContext.textFile(data("cats.txt"), 1).map(parseCat);
const df = cats.toDF();

await df.rdd.map((row) => "Name:" + row.name + ",Age:" + row[1]).foreach(console.log);
await df.map((row) => "Name: " + row.getAs("name")).show();

const first = await df.first();
console.log(first, first.getValuesMap(["name", "age"]), first.isNullAt(1), first.length);

const seniors = cats.toDS().where("age > 12");
console.log(await seniors.collect());
console.log(await seniors.map((cat) => cat.greet()).collect());

await spark.stop();
