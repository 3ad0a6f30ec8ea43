// Parses a log with code from other modules, and replaces a Parquet table that has a folder for each day.
import { SaveMode, SparkSession } from "kindling";
import { parseLog, schema } from "./play-log/parse-log.js";
import { data, output } from "./paths.js";

const spark = SparkSession.builder().master("local[2]").getOrCreate();
const input = process.argv[3] ?? data("plays.tsv");

const plays = spark.createDataFrame(spark.sparkContext.textFile(input).map(parseLog), schema);
await plays.coalesce(1).write.format("parquet").mode(SaveMode.Overwrite).partitionBy("day").save(output("plays"));

await spark.read.parquet(output("plays")).select("day", "kind", "id", "bytes", "city").orderBy("day", "id").show();

await spark.stop();
