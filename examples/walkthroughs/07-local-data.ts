// An array becomes a DataFrame at once.
import { LocalDate, SparkSession } from "kindling";

const spark = SparkSession.builder().master("local[2]").getOrCreate();

const days = spark.createDataFrame([[1, "one", LocalDate.parse("2020-03-01")]]).toDF("n", "word", "day");
await days.printSchema();
console.log(await days.collect());

await spark.stop();
