// Runs seeded random queries in real Spark and in Kindling, and fails if any answer differs.
// node scripts/spark/compare-random.js [--seed N] [--count N]. Spark's answers are kept in output/random.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { SparkSession } from "kindling";
import { runPython } from "./python.js";
import { Dice } from "./random/dice.js";
import { randomQuery } from "./random/queries.js";
import { createTables } from "./random/tables.js";
import { recordedCases, replay } from "./replay.js";

const QUERIES_PER_FILE = 50;

const { values } = parseArgs({
  options: { seed: { type: "string", default: "1" }, count: { type: "string", default: "2000" } },
});
const folder = fileURLToPath(new URL(`../../output/random/${values.seed}/cases`, import.meta.url));

/** Each file has tables of its own. Every third is in legacy mode, and every fourth in a zone with summer time. */
function writeCases(index) {
  const dice = new Dice(Number(values.seed) * 1_000_003 + index);
  const isLegacy = index % 3 === 2;
  const zone = index % 4 === 3 ? "America/Los_Angeles" : "UTC";
  const count = Math.min(QUERIES_PER_FILE, Number(values.count) - index * QUERIES_PER_FILE);
  const statements = [...createTables(dice), ...dice.several(count, count, () => randomQuery(dice, isLegacy))];
  const header = `-- config: spark.sql.ansi.enabled=${!isLegacy} spark.sql.session.timeZone=${zone}\n`;
  const file = join(folder, `${index}.sql`);
  writeFileSync(file, header + statements.map((sql) => `${sql};\n`).join(""));
  return file;
}

/** When several values in a query are bad, nothing fixes which of them is met first. */
function isDataError({ error = "" }) {
  return /OVERFLOW|BY_ZERO|CAST_INVALID_INPUT|OUT_OF_RANGE|INVALID_ARRAY_INDEX/.test(error);
}

mkdirSync(folder, { recursive: true });
const files = Array.from({ length: Math.ceil(Number(values.count) / QUERIES_PER_FILE) }, (_, i) => writeCases(i));
runPython(fileURLToPath(new URL("record.py", import.meta.url)), files);

const spark = SparkSession.builder().master("local[2]").getOrCreate();
const totals = { queries: 0, errors: 0, different: 0, otherError: 0 };
for (const file of files) {
  const cases = recordedCases(file);
  const reported = await replay(spark, cases);
  const differences = reported.filter(({ expected, actual }) => !(isDataError(expected) && isDataError(actual)));
  totals.otherError += reported.length - differences.length;
  for (const { report } of differences) console.log(`${file}\n${report}\n`);
  totals.queries += cases.filter(({ setUp }) => !setUp).length;
  totals.errors += cases.filter(({ error }) => error).length;
  totals.different += differences.length;
}
await spark.stop();
console.log(`${totals.queries} queries, of which Spark refuses ${totals.errors}: ${totals.different} answers differ.`);
console.log(`In ${totals.otherError} more, both fail on the data, but name different bad values.`);
process.exitCode = totals.different > 0 ? 1 : 0;
