// Passes every type through every file format, from Kindling to Spark and from Spark to Kindling. Both engines make the
// same table from SQL, and each compares what it reads of the other's files with its own table.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SparkSession } from "kindling";
import { runPython } from "./python.js";

// ORC keeps timestamps by the machine's clock, so this must agree with the one that Spark is given.
process.env.TZ = "UTC";

const TIME_ZONE = "America/Los_Angeles";

/** Each column's values in SQL. Shorter ones are filled up with nulls. */
const ATOMIC = {
  boolean: ["true", "false"],
  tinyint: ["-128Y", "127Y", "0Y"],
  smallint: ["-32768S", "32767S"],
  int: ["int('-2147483648')", "2147483647"],
  bigint: ["bigint('-9223372036854775808')", "9223372036854775807L", "9007199254740993L", "1L"],
  float: ["float('1.1')", "float('3.4028235E38')", "float('NaN')", "float('-Infinity')"],
  double: ["0.1D", "1.7976931348623157E308", "double('NaN')", "double('Infinity')", "-1.0E-300"],
  small_decimal: ["-99999.99BD", "0.01BD"],
  medium_decimal: ["123456789012345.678BD", "-0.001BD"],
  large_decimal: ["9999999999999999999999999999.9999999999BD", "-0.0000000001BD"],
  string: ["''", "' padded '", String.raw`'a,"b"\\'`, String.raw`'up\ndown'`, "'#é東😀'"],
  binary: ["x'00ff7f'", "x'41'"],
  date: ["date'1970-01-01'", "date'1900-02-28'", "date'9999-12-31'"],
  timestamp: [
    "timestamp'2024-11-03 01:30:00.123456'",
    "timestamp'1969-12-31 12:00:00.5'",
    "timestamp'2262-01-01 00:00:00'",
  ],
  timestamp_ntz: ["timestamp_ntz'2024-03-10 02:30:00.000001'"],
  months: ["interval '-1-2' year to month"],
  duration: ["interval '1 02:03:04.000005' day to second"],
};
const NESTED = {
  array: ["array(1, null)", "array()"],
  map: ["map('a', array(1.5D), 'b', null)"],
  struct: ["named_struct('a', 1L, 'b', array(named_struct('c', date'2020-01-01')))"],
};

// By default Spark writes only milliseconds, and trims strings in CSV.
const EXACT = {
  timestampFormat: "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
  timestampNTZFormat: "yyyy-MM-dd'T'HH:mm:ss.SSSSSS",
  ignoreLeadingWhiteSpace: false,
  ignoreTrailingWhiteSpace: false,
};
// Spark writes BINARY to CSV in a form that it does not read back, and Kindling writes the same.
const CSV = {
  format: "csv",
  columns: ATOMIC,
  sparkWrite: EXACT,
  sparkRead: { multiLine: true },
  sparkCannotRead: ["binary"],
};
const JSON_LINES = { format: "json", columns: { ...ATOMIC, ...NESTED }, sparkWrite: EXACT };
const PARQUET = { format: "parquet", columns: { ...ATOMIC, ...NESTED }, selfDescribing: true };
const ORC = { ...PARQUET, format: "orc" };

/**
 * `options` are for both engines in both directions. `selfDescribing` files are read without a schema, so that their
 * types are compared too.
 */
const CASES = [
  { ...CSV, options: { nullValue: "NULL" } },
  { ...CSV, options: { nullValue: "NULL", header: true, sep: ";", escape: '"' }, write: { compression: "gzip" } },
  JSON_LINES,
  { ...JSON_LINES, write: { compression: "gzip" } },
  {
    format: "json",
    columns: {
      n: ["1L"],
      text: ["'n/a'", "'x=y'", "'5%'", "'é *'"],
      day: ATOMIC.date,
      time: ["timestamp'2024-01-31 10:00:00'"],
    },
    partitionBy: ["text", "day", "time"],
  },
  ...["snappy", "gzip", "zstd", "lz4", "lz4_raw", "none"].map((compression) => ({
    ...PARQUET,
    write: { compression },
  })),
  { ...PARQUET, sparkWrite: { "parquet.writer.version": "v2" }, write: { "parquet.enable.dictionary": false } },
  // Repeated rows fill several pages and row groups, and make dictionaries pay.
  { ...PARQUET, copies: 300, write: { "parquet.block.size": 60_000, "parquet.page.size": 2000 } },
  ...["zstd", "zlib", "snappy", "lz4", "none"].map((compression) => ({ ...ORC, write: { compression } })),
  { ...ORC, sparkWrite: { "orc.write.format": "0.11" } },
  { ...ORC, copies: 900, write: { "orc.stripe.size": 1, "orc.compress.size": 4096 } },
  { format: "text", columns: { value: ["''", "' é東😀 '", `'a,"b'`] }, dense: true, selfDescribing: true },
];

function queryOf({ columns, dense, copies }) {
  const count = Math.max(...Object.values(columns).map((values) => values.length)) + (dense ? 0 : 1);
  const rows = Array.from({ length: count }, (_, row) => Object.values(columns).map((values) => values[row] ?? "null"));
  const names = Object.keys(columns).map((name) => `\`${name}\``);
  return `SELECT t.* FROM ${copies ? `range(${copies}) CROSS JOIN ` : ""}VALUES ${rows.map((row) => `(${row.join(", ")})`).join(", ")} AS t(${names.join(", ")})`;
}

async function differences(actual, expected) {
  const describe = async (frame) => {
    const names = await expected.columns();
    const exact = (name) => (name === "binary" ? "hex(binary)" : `string(\`${name}\`)`);
    const rows = await frame.selectExpr(...names.map((name) => `${exact(name)} AS \`${name}\``)).collect();
    return [(await frame.select(...names).schema()).simpleString(), ...rows.map((row) => JSON.stringify(row))].sort();
  };
  const [got, wanted] = [await describe(actual), await describe(expected)];
  return got.join() === wanted.join()
    ? []
    : [...got.map((line) => `read ${line}`), ...wanted.map((line) => `want ${line}`)];
}

const folder = mkdtempSync(join(tmpdir(), "kindling-formats-"));
const spark = SparkSession.builder().master("local[2]").config("spark.sql.session.timeZone", TIME_ZONE).getOrCreate();
let failures = 0;

function report(title, problems) {
  console.log(`${problems.length === 0 ? "ok    " : "FAILED"} ${title}`);
  for (const problem of problems) console.log(`       ${problem}`);
  failures += Math.min(1, problems.length);
}

try {
  const cases = CASES.map((each, i) => ({
    ...each,
    query: queryOf(each),
    ours: join(folder, `kindling-${i}`),
    theirs: join(folder, `spark-${i}`),
  }));
  for (const { query, format, options, write, partitionBy, ours } of cases) {
    await spark
      .sql(query)
      .write.format(format)
      .save(ours, { ...options, ...write, partitionBy });
  }
  const points = join(folder, "points");
  await spark.sql("VALUES (1.5D, array(0.25D, 0D, 3D))").write.format("libsvm").save(join(points, "kindling"));

  const exchange = join(folder, "cases.json");
  writeFileSync(exchange, JSON.stringify({ timeZone: TIME_ZONE, cases, points }));
  runPython(fileURLToPath(new URL("compare-formats.py", import.meta.url)), [exchange]);
  const found = JSON.parse(readFileSync(exchange, "utf8"));

  for (const [i, { query, format, options, write, partitionBy, selfDescribing, theirs }] of cases.entries()) {
    const title = `${format} ${JSON.stringify({ ...options, ...write, partitionBy })}`;
    const expected = spark.sql(query);
    const schema = selfDescribing ? undefined : await expected.schema();
    report(`Kindling to Spark: ${title}`, found.cases[i]);
    if (found.arrow[i]) report(`Kindling to pyarrow: ${title}`, found.arrow[i]);
    report(
      `Spark to Kindling: ${title}`,
      await differences(spark.read.format(format).load(theirs, { ...options, schema }), expected),
    );
  }
  report("Kindling to Spark: libsvm", found.points);
  const expected = spark.sql(
    "SELECT -1D label, named_struct('type', 0Y, 'size', 4, 'indices', array(1, 3), 'values', array(0.5D, 2D)) features",
  );
  report(
    "Spark to Kindling: libsvm",
    await differences(spark.read.format("libsvm").load(join(points, "spark")), expected),
  );
} finally {
  await spark.stop();
  rmSync(folder, { recursive: true, force: true });
}
process.exitCode = failures > 0 ? 1 : 0;
