// Runs the examples that the installed Spark prints for each function that Kindling offers, in both. Spark's text and
// answers stay in the ignored output/ folder.
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { SparkSession } from "kindling";
import { runPython } from "./python.js";
import { documentedFunctions } from "./reference-page.js";
import { recordedCases, replay } from "./replay.js";

const LEAST_AGREEMENT = 0.95;

/** Examples whose values depend on the clock, the machine or chance: only their types are compared. */
const VARYING =
  /\b(now|curdate|localtimestamp|current_(date|timestamp|timezone|user)|(session_)?user|unix_timestamp|uuid|rand|randn|random)\(\)|\bcurrent_(date|timestamp)\b|\b(shuffle|aes_encrypt|uniform|randstr)\(/i;

/** Errors by which Kindling says that it does not have something. */
const REFUSAL = /^(UNSUPPORTED_|UNRESOLVED_ROUTINE|NAMED_PARAMETERS_NOT_SUPPORTED)/;

/** Examples that are known to differ, each for a reason that docs/differences-from-spark.md gives. */
const DIFFERENCES = [
  /timestampNanosTypes\.enabled=true/,
  /escapedStringLiterals=true/,
  /\bmode\(col, false\)/,
  /make_timestamp\(DATE|try_make_timestamp\(.*'CET'/,
  /\bto_json\(map\(named_struct/,
];

const folder = fileURLToPath(new URL("../../output/spark-examples/cases/", import.meta.url));

function askSpark(name, lines) {
  const file = `${folder}${name}.sql`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(file, `${lines.join("\n")}\n`);
  runPython(fileURLToPath(new URL("record.py", import.meta.url)), [file]);
  return recordedCases(file);
}

/** The examples in one description, as lines of a case file. A SET among them lasts until the description ends. */
function casesIn({ rows = [] }) {
  const examples = rows.join("\n").split(/^\s*Examples:$/m)[1] ?? "";
  const statements = Array.from(examples.matchAll(/^ *> ((?:SELECT|SET|WITH)\b[^]*?);$/gim), ([, sql]) => sql);
  let config = "";
  return statements.flatMap((sql) => {
    if (!/^SET\b/i.test(sql)) return [`-- config: ${config}\n${sql};`];
    config = sql.slice(4).replaceAll(" ", "");
    return [];
  });
}

function verdictOn({ expected, actual, report }) {
  const types = ({ columns }) => columns?.map(([, type]) => type).join();
  if (VARYING.test(expected.sql) && actual.columns && types(actual) === types(expected)) return "agree";
  if (REFUSAL.test(actual.error)) return "refused";
  return DIFFERENCES.some((pattern) => pattern.test(report)) ? "listed" : "unexplained";
}

const names = documentedFunctions().flatMap((entry) => entry.names);
const descriptions = askSpark(
  "descriptions",
  names.map((name) => `DESCRIBE FUNCTION EXTENDED \`${name}\`;`),
);
const cases = askSpark("examples", [...new Set(descriptions.flatMap(casesIn))]);

const spark = SparkSession.builder().master("local[2]").getOrCreate();
const differences = await replay(spark, cases);
await spark.stop();

const counts = { agree: cases.length - differences.length, refused: 0, listed: 0, unexplained: 0 };
for (const difference of differences) {
  const verdict = verdictOn(difference);
  counts[verdict]++;
  if (verdict !== "agree") console.log(`${verdict}: ${difference.report}`);
}
const agreement = counts.agree / cases.length;
console.log(
  `${cases.length} examples of ${names.length} functions: ${counts.agree} agree (${(agreement * 100).toFixed(1)}%), ` +
    `${counts.refused} are refused, ${counts.listed} are listed differences and ${counts.unexplained} are unexplained.`,
);
process.exitCode = agreement >= LEAST_AGREEMENT && counts.unexplained === 0 ? 0 : 1;
