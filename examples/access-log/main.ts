// Parses a web server's log, queries it and saves the result.
// Usage: kindling run examples/access-log/main.ts [log file, folder or glob] [output folder]
import { fileURLToPath } from "node:url";
import { SparkSession } from "kindling";
import { parseLine, REQUEST_SCHEMA } from "./parse-line.js";

const [input = fileURLToPath(new URL("../data/access.log", import.meta.url)), output = "output/by-status"] =
  process.argv.slice(2);

const spark = SparkSession.builder().appName("access log").getOrCreate();
const unreadable = spark.sparkContext.accumulator(0);

const rows = spark.sparkContext.textFile(input).flatMap((line) => {
  const row = parseLine(line);
  if (!row) unreadable.add(1);
  return row ? [row] : [];
});
spark.createDataFrame(rows, REQUEST_SCHEMA).cache().createOrReplaceTempView("requests");

await spark
  .sql("SELECT count(*) AS requests, count(DISTINCT client) AS clients, sum(bytes) AS bytes FROM requests")
  .show();
console.log(`Lines that could not be read: ${unreadable.value}`);

const byStatus = spark.sql(`
  SELECT status, count(*) AS requests, sum(bytes) AS bytes
  FROM requests
  GROUP BY status
  ORDER BY status`);
await byStatus.show();
await byStatus.coalesce(1).write.mode("overwrite").option("header", true).csv(output);
console.log(`Saved to ${output}`);

await spark.stop();
