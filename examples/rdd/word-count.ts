// Prints the most frequent words of a text. Usage: kindling run examples/rdd/word-count.ts [path]
import { fileURLToPath } from "node:url";
import { SparkContext } from "kindling";

const [path = fileURLToPath(new URL("../../LICENSE", import.meta.url))] = process.argv.slice(2);
const sc = new SparkContext({ appName: "word count" });

const counts = sc
  .textFile(path)
  .flatMap((line) => line.toLowerCase().match(/\p{L}+/gu) ?? [])
  .map((word) => [word, 1])
  .reduceByKey((a, b) => a + b);

for (const [word, count] of await counts.sortBy(([word, count]) => [-count, word]).take(5)) console.log(count, word);
await sc.stop();
