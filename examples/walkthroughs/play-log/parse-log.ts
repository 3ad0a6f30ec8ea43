import { LongType, Row, StringType, StructField, StructType } from "kindling";
import { cityOf } from "./cities.js";

export const schema = StructType([
  StructField("url", StringType),
  StructField("kind", StringType),
  StructField("id", LongType),
  StructField("bytes", LongType),
  StructField("address", StringType),
  StructField("city", StringType),
  StructField("time", StringType),
  StructField("day", StringType),
]);

/** A line that does not parse gives `Row(0)`, which does not fit the schema and so fails the job. */
export function parseLog(line: string): Row {
  const fields = line.split("\t");
  if (fields.length !== 4) return Row(0);
  const [time, url, bytes, address] = fields;
  const [kind, id] = url.split("/").slice(-2);
  return Row(
    url,
    kind,
    Number(id),
    BigInt(bytes),
    address,
    cityOf(address),
    time,
    time.slice(0, 10).replaceAll("-", ""),
  );
}
