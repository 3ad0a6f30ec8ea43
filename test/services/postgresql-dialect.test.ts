import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { useSpark } from "../support/session.js";
import { startPostgres } from "./support/postgres.js";

const spark = useSpark();
let postgres: Awaited<ReturnType<typeof startPostgres>>;
const run = (text: string) => spark.sql(text, {}, { dialect: "postgresql" });

const oneOf = (...texts: string[]) => fc.constantFrom(...texts);
const smallInteger = fc.integer({ min: -7, max: 9 }).map(String);
const TEXTS = ["''", "'a'", "'Ab'", "'b%'", "'it''s'", "' é'", "'a\\b'"];

/** Writes its parts one after the other, adding no parentheses: precedence is what is being tested. */
const phrase = (...parts: (string | fc.Arbitrary<string>)[]) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(" "));

const { predicate } = fc.letrec<Record<"integer" | "text" | "comparison" | "predicate", string>>((tie) => {
  const [integer, text, comparison, predicate] = [tie("integer"), tie("text"), tie("comparison"), tie("predicate")];
  const depth = { maxDepth: 5, depthSize: "large", depthIdentifier: "expression" } as const;
  const operator = oneOf("=", "<>", "!=", "<", "<=", ">", ">=");
  const not = oneOf("", "NOT");
  return {
    integer: fc.oneof(
      depth,
      fc.oneof(oneOf("a", "b", '"a"', "t.B"), smallInteger),
      phrase(integer, oneOf("+", "-", "*"), integer),
      phrase(integer, oneOf("/", "%"), oneOf("2", "3", "-2")),
      phrase("(", integer, oneOf("+", "-", "&", "|"), integer, ")"),
      phrase("-", integer),
      phrase(oneOf("coalesce(", "greatest(", "nullif("), integer, ",", integer, ")"),
      phrase("CASE WHEN", predicate, "THEN", integer, "ELSE", integer, "END"),
      fc.oneof(phrase("length(", text, ")"), oneOf("d::int", "CAST(d * 3 AS integer)", "d::float8::int4")),
    ),
    text: fc.oneof(
      depth,
      fc.oneof(fc.constant("s"), oneOf(...TEXTS)),
      phrase(text, "||", text),
      phrase("concat(", text, ",", integer, ")"),
      phrase(oneOf("left(", "right(", "substr("), text, ",", smallInteger, ")"),
      phrase("substring(", text, "FROM", smallInteger, "FOR 2)"),
      phrase("(", integer, ")::text"),
    ),
    comparison: fc.oneof(
      phrase(integer, operator, integer),
      phrase(text, operator, text),
      phrase("d", operator, oneOf("0.5", "2.50", "-1.5", "a", "0.50000000000000000001")),
      phrase("big", operator, oneOf("9007199254740993", "-9007199254740993", "9007199254740992")),
      phrase(integer, not, "BETWEEN", integer, "AND", integer),
      phrase(integer, not, "IN (", integer, ",", oneOf("1", "NULL"), ")"),
      phrase(text, not, oneOf("LIKE", "ILIKE"), oneOf("'a%'", "'_b'", "'%\\%'", "'%'")),
      phrase(text, oneOf("~", "!~", "~*"), oneOf("'^a'", "'b$'")),
      phrase(fc.oneof(integer, text), "IS", not, "NULL"),
      phrase("(", integer, "IS", not, "DISTINCT FROM", integer, ")"),
      oneOf("flag", "TRUE", "FALSE"),
    ),
    predicate: fc.oneof(
      depth,
      comparison,
      { arbitrary: phrase(predicate, oneOf("AND", "OR"), predicate), weight: 4 },
      phrase("NOT", predicate),
      phrase("(", predicate, ")"),
      phrase(comparison, "IS", not, oneOf("TRUE", "FALSE", "NULL")),
      phrase("(", predicate, ")", oneOf("=", "<>"), "flag"),
    ),
  };
});

beforeAll(async () => {
  const columns = [
    smallInteger,
    smallInteger,
    oneOf("0.50", "2.50", "-1.50", "3.49"),
    oneOf(...TEXTS),
    oneOf("TRUE", "FALSE"),
    oneOf("9007199254740993", "-9007199254740993", "9007199254740992"),
  ];
  const rows = fc.sample(fc.tuple(...columns.map((column) => fc.option(column, { nil: "NULL" }))), 40);
  const table = `SELECT * FROM (VALUES ${rows.map((row, id) => `(${id}, ${row})`)}) AS t(id, a, b, d, s, flag, big)`;
  postgres = await startPostgres();
  postgres.psql(`CREATE TABLE t AS ${table}`);
  run(table).coalesce(1).createOrReplaceTempView("t");
});
afterAll(() => postgres?.stop());

test("1,000 random predicates keep the same rows as in PostgreSQL", async () => {
  const queries = fc
    .sample(predicate, { numRuns: 1000, unbiased: true })
    .map((where) => `SELECT id FROM t WHERE ${where}`);
  const expected = postgres.psql(
    queries.map((text) => `SELECT array_to_string(ARRAY(${text} ORDER BY id), ',');`).join("\n"),
  );
  const differences = [];
  for (const [i, text] of queries.entries()) {
    const actual = await Promise.resolve(text)
      .then((each) => run(each).collect())
      .then((rows) => rows.map((row) => row[0]).join(), String);
    if (actual !== expected[i]) differences.push({ text, actual, expected: expected[i] });
  }
  expect(differences.slice(0, 5)).toEqual([]);
  expect(new Set(expected).size).toBeGreaterThan(200);
}, 600_000);

test.each([
  "SELECT id FROM t ORDER BY a, s DESC, id",
  "SELECT a, count(*), sum(b) / 2, string_agg(s, '/' ORDER BY id) FROM t GROUP BY ROLLUP (a) ORDER BY 1, 2",
  "SELECT id, rank() OVER (PARTITION BY flag ORDER BY a DESC), lag(s) OVER (ORDER BY b, id) FROM t ORDER BY id",
  "SELECT a FROM t EXCEPT ALL SELECT b FROM t INTERSECT SELECT 1 UNION SELECT 99 ORDER BY a DESC LIMIT 5 OFFSET 1",
  "SELECT count(*) FROM t x NATURAL JOIN (SELECT a, b FROM t) y, t z LEFT JOIN t w ON z.a = w.b",
  "SELECT extract(dow FROM DATE '2024-03-10' + id), DATE '2024-03-01' - DATE '2024-02-01', ltrim(s, 'a') FROM t ORDER BY id",
])("%s", async (text) => {
  const rows = await run(text).collect();
  expect(rows.map((row) => [...row].join("|"))).toEqual(postgres.psql(text));
});
