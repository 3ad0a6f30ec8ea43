// Ordinary functions run in the workers, and nothing is read until an action asks.
import { SparkSession } from "kindling";
import { data } from "./paths.js";

const spark = SparkSession.builder().master("local[2]").getOrCreate();
const sc = spark.sparkContext;
const calls = sc.accumulator(0);

function shout(line: string): string {
  calls.add(1);
  return line.toUpperCase();
}

// No action, so no error: the file is not even looked for.
sc.textFile(data("no-such-file.txt")).map(shout);

const aboutCats = sc
  .textFile(data("story.txt"), 1)
  .map(shout)
  .filter((line) => line.includes("CAT"));
console.log(await aboutCats.take(2));
// Each line goes through both steps before the next starts, and the second match ends the job.
console.log(`${calls.value} of 6 lines were read`);

await spark.stop();
