import { SparkSession } from "kindling";
import { afterAll } from "vitest";

/** A session with two workers of its own and the time zone UTC, stopped after the file or `describe` that calls this. */
export function useSpark(config: Record<string, string | number | boolean> = {}) {
  const spark = SparkSession.builder()
    .master(process.env.KINDLING_TEST_MASTER ?? "local[2]")
    .config({ "spark.sql.session.timeZone": "UTC", ...config })
    .create();
  afterAll(() => spark.stop());
  return spark;
}
