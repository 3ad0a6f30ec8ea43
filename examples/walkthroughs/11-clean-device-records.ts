// Each line has a separator of its own, straight after a time stamp of fixed width.
import { SparkSession } from "kindling";
import { data, output } from "./paths.js";

const spark = SparkSession.builder().master("local[2]").getOrCreate();
const STAMP_WIDTH = "2024-03-01:10:10:20".length;

const devices = spark.sparkContext
  .textFile(data("devices.txt"))
  .map((line) => line.split(line[STAMP_WIDTH]))
  .filter((fields) => fields.length === 5)
  .map(([time, model, id, latitude, longitude]) => ({ time, model, id, latitude: +latitude, longitude: +longitude }))
  .filter((device) => device.latitude !== 0 || device.longitude !== 0)
  .toDF();

await devices.write.option("header", true).csv(output("devices"));
console.log(await devices.count(), "devices saved");

await spark.stop();
