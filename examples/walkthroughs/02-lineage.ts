// An RDD remembers how it is computed. A shuffle starts a new stage, which is indented.
import { SparkSession } from "kindling";
import { data } from "./paths.js";

const spark = SparkSession.builder().master("local[2]").getOrCreate();

const lines = spark.sparkContext.textFile(data("story.txt"), 2);
const loud = lines.map((line) => line.toUpperCase());
const aboutCats = loud.filter((line) => line.includes("CAT"));
console.log(await aboutCats.toDebugString());

const words = aboutCats.flatMap((line) => line.split(" "));
const pairs = words.map((word): [string, number] => [word, 1]);
const counts = pairs.reduceByKey((a, b) => a + b);
console.log(await counts.toDebugString());

await spark.stop();
