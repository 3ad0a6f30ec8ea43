// Checks that the 22 TPC-H queries give real Spark's columns, types and rows at scale 0.1.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SparkSession } from "kindling";
import { generateData, QUERY_FOLDER, TABLES } from "../../bench/tpch/tpch.js";
import { runPython, sparkPython } from "./python.js";
import { replay } from "./replay.js";

const data = generateData(0.1, sparkPython());
const scratch = mkdtempSync(join(tmpdir(), "kindling-tpch-"));
const answers = join(scratch, "answers.json");
runPython(fileURLToPath(new URL("compare-tpch.py", import.meta.url)), [data, QUERY_FOLDER, answers]);
const cases = Object.entries(JSON.parse(readFileSync(answers, "utf8")));
rmSync(scratch, { recursive: true });

const views = TABLES.map((table) => ({
  setUp: true,
  sql: `CREATE TEMP VIEW ${table} AS SELECT * FROM parquet.\`${join(data, `${table}.parquet`).replaceAll("`", "``")}\``,
}));
const spark = SparkSession.builder().master("local[2]").getOrCreate();
let agreeing = 0;
for (const [name, expected] of cases) {
  const [difference] = await replay(spark, [...views, expected]);
  console.log(`${name}: ${difference ? `differs\n${difference.report}` : `${expected.rows.length} rows agree`}`);
  if (!difference) agreeing++;
}
await spark.stop();
console.log(`${agreeing} of ${cases.length} queries give Spark's answers.`);
process.exitCode = agreeing === cases.length ? 0 : 1;
