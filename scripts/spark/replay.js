// Runs recorded cases in Kindling, and reports where its answers are not Spark's.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { KindlingError } from "kindling";

const DEFAULTS = {
  "spark.sql.ansi.enabled": "true",
  "spark.sql.session.timeZone": "UTC",
  "spark.sql.caseSensitive": "false",
};

/** The recorded cases of a case file. */
export function recordedCases(file) {
  const answers = join(dirname(file), "..", "answers", `${basename(file, ".sql")}.jsonl`);
  const [header, ...cases] = readFileSync(answers, "utf8").trimEnd().split("\n").map(JSON.parse);
  const source = readFileSync(file, "utf8").replaceAll("\r\n", "\n");
  if (!createHash("sha256").update(source).digest("hex").startsWith(header.source)) {
    throw new Error(`${file} has changed since its answers were recorded. Run: npm run spark:record ${file}`);
  }
  return cases;
}

async function answerOf(session, { sql, setUp }) {
  try {
    const frame = session.sql(sql);
    if (setUp) return await frame.collect().then(() => ({}));
    const { fields } = await frame.schema();
    const columns = fields.map(({ name, dataType }) => [name, dataType.simpleString()]);
    const texts = columns.map(([, type], i) => (type === "binary" ? `hex(c${i})` : `string(c${i})`));
    const renamed = frame.toDF(...columns.map((_, i) => `c${i}`));
    const rows = (await renamed.selectExpr(...texts).collect()).map((row) => [...row]);
    const lying = fields.find(({ nullable }, i) => !nullable && rows.some((row) => row[i] === null));
    return lying ? { bug: `The column ${lying.name} holds a null, but is not nullable` } : { columns, rows };
  } catch (error) {
    const isOrderly = error instanceof KindlingError && !["INTERNAL_ERROR", "TASK_FAILED"].includes(error.code);
    return isOrderly ? { error: error.code, message: error.message } : { bug: String(error?.stack ?? error) };
  }
}

const FRACTION = /-?\d+\.\d+(?:E-?\d+)?/g;

/** Sums in another order, and other math libraries, differ in their last digits. Java 17 prints some floats with a digit too many. */
function sameCell(a, b, type) {
  if (a === b) return true;
  if (a === null || b === null || !/double|float/.test(type)) return false;
  const read = /double/.test(type) ? Number : Math.fround;
  const [xs, ys] = [a, b].map((text) => (text.match(FRACTION) ?? []).map((digits) => read(digits)));
  const close = (x, i) => Object.is(x, ys[i]) || Math.abs(x - ys[i]) < 1e-12 * Math.abs(x);
  return a.replace(FRACTION, "#") === b.replace(FRACTION, "#") && xs.every(close);
}

function sameRows({ rows, columns, ordered }, actual) {
  const sameRow = (a, b) => a.every((cell, i) => sameCell(cell, b[i], columns[i][1]));
  if (rows.length !== actual.length) return false;
  if (ordered) return rows.every((row, i) => sameRow(row, actual[i]));
  const unmatched = [...actual];
  return rows.every((row) => {
    const position = unmatched.findIndex((other) => sameRow(row, other));
    return position >= 0 && unmatched.splice(position, 1);
  });
}

/** Errors are compared by their main class. Where Spark has none, any of Kindling's will do. */
function difference(expected, actual) {
  if (actual.bug) return actual.bug;
  const show = (value) => JSON.stringify(value)?.slice(0, 700);
  const versus = (spark, kindling) => `Spark:    ${spark}\n  Kindling: ${kindling}`;
  if (expected.error || actual.error) {
    const [wanted, given] = [expected, actual].map(({ error }) => error?.split(".")[0]);
    if (given && (wanted === given || wanted === "UNCLASSIFIED")) return undefined;
    return versus(
      expected.error ?? show(expected.rows),
      given ? `${actual.error}: ${actual.message}` : show(actual.rows),
    );
  }
  if (expected.setUp) return undefined;
  if (JSON.stringify(expected.columns) !== JSON.stringify(actual.columns)) {
    return versus(show(expected.columns), show(actual.columns));
  }
  return sameRows(expected, actual.rows) ? undefined : versus(show(expected.rows), show(actual.rows));
}

/** Runs cases in order in a new session. Gives `{ expected, actual, report }` for each that differs. */
export async function replay(spark, cases) {
  const session = spark.newSession();
  for (const [key, value] of Object.entries(DEFAULTS)) session.conf.set(key, value);
  const differences = [];
  let applied = {};
  for (const expected of cases) {
    const { sql, config = {} } = expected;
    for (const key of Object.keys({ ...applied, ...config })) {
      const value = config[key] ?? DEFAULTS[key];
      if (value === undefined) session.conf.unset(key);
      else session.conf.set(key, value);
    }
    applied = config;
    const actual = await answerOf(session, expected);
    const problem = difference(expected, actual);
    const settings = Object.entries(config).map(([key, value]) => `  -- ${key}=${value}`);
    if (problem) differences.push({ expected, actual, report: `${sql}${settings.join("")}\n  ${problem}` });
  }
  return differences;
}
