import { functions as F, KindlingError } from "kindling";
import { describe, expect, test } from "vitest";
import { useSpark } from "../support/session.js";

const spark = useSpark();
spark.sql("CREATE TEMP VIEW people AS SELECT 'Ada' AS name, 36 AS age, 1 AS `a.b`");

function failure(action: () => unknown) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(KindlingError);
    return error as KindlingError;
  }
  throw new Error("It was accepted");
}

describe("a syntax error", () => {
  test("shows the line, the column and a caret", () => {
    expect(failure(() => spark.sql("SELECT name,\n\tage +* 2 3\nFROM people")).message).toBe(
      'Syntax error at "2": expected the end of the text (line 2, column 9)\n\n  \tage +* 2 3\n  \t       ^',
    );
  });

  test("keeps the caret in place after wide characters", () => {
    expect(failure(() => spark.sql("SELECT '北京' )")).message).toContain(
      "column 13)\n\n  SELECT '北京' )\n" + " ".repeat(16) + "^",
    );
  });

  test("shows only a part of a long line", () => {
    const { message } = failure(() => spark.sql(`SELECT ${"1, ".repeat(5000)}, ${"2, ".repeat(5000)}3`));
    expect(message).toContain("column 15008");
    expect(message.length).toBeLessThan(350);
  });

  test.each([
    ["", "PARSE_EMPTY_STATEMENT", "no statement"],
    ["-- nothing\n;", "PARSE_EMPTY_STATEMENT", "no statement"],
    ["SELECT name, FROM people", "PARSE_SYNTAX_ERROR", 'at "FROM": expected an expression'],
    ["SELECT * FROM people WHERE", "PARSE_SYNTAX_ERROR", "the end of the text"],
    ["SELECT 'open", "PARSE_SYNTAX_ERROR", "string is never closed (line 1, column 8)"],
    ["SELECT `open", "PARSE_SYNTAX_ERROR", "quoted name is never closed"],
    ["SELECT 1; SELECT 2", "PARSE_SYNTAX_ERROR", "column 11"],
    ["SELCT 1", "PARSE_SYNTAX_ERROR", 'Did you mean "SELECT"?'],
    ["SELECT CAST(1 AS STRNG)", "UNSUPPORTED_DATATYPE", 'Did you mean "STRING"?'],
    ["SELECT größe", "INVALID_IDENTIFIER", "write `größe`"],
    ["SELECT 1000Y", "INVALID_NUMERIC_LITERAL_RANGE", "column 8"],
  ])("%j is %s", (text, code, message) => {
    expect(failure(() => spark.sql(text))).toMatchObject({ code, message: expect.stringContaining(message) });
  });
});

test.each([
  ["SELECT nmae FROM people", "Did you mean one of `name`, "],
  ["SELECT p.agee FROM people p", "Did you mean one of `p`.`age`, "],
  ["SELECT a.b FROM people", "needs backticks: `a.b`"],
  ["SELECT uper(name) FROM people", 'Did you mean "upper"?'],
  ["SELECT * FROM peple", 'Did you mean "people"?'],
  ["SELECT * FROM rnage(3)", 'Did you mean "range"?'],
  ["SELECT * FROM sales.people", "There are no databases"],
  ["SELECT rank() OVER wn FROM people WINDOW win AS (ORDER BY age)", 'Did you mean "win"?'],
  ["SELECT * FROM people a JOIN people b USING (nam)", 'Did you mean "name"?'],
  ["SELECT age FROM people a, people b", "`a`.`age` or `b`.`age`"],
  ["SELECT :limit", "Pass { limit: value }"],
])("%s says what was probably meant", (text, message) => {
  expect(failure(() => spark.sql(text)).message).toContain(message);
});

test.each([
  ["INSERT INTO people SELECT 1", "INSERT INTO"],
  ["WITH a AS (SELECT 1) INSERT INTO people SELECT * FROM a", "INSERT"],
  ["UPDATE people SET age = 1", "UPDATE"],
  ["DELETE FROM people", "DELETE"],
  ["MERGE INTO people USING x ON TRUE", "MERGE INTO"],
  ["USE sales", "USE"],
  ["CREATE TABLE t (a INT)", "CREATE TABLE"],
  ["CREATE VIEW v AS SELECT 1", "CREATE VIEW"],
  ["CREATE GLOBAL TEMP VIEW v AS SELECT 1", "CREATE GLOBAL TEMPORARY VIEW"],
  ["SHOW PARTITIONS people", "SHOW PARTITIONS"],
  ["FROM people |> SELECT name", "The pipe operator |>"],
  ["SELECT name COLLATE UTF8_LCASE FROM people", "COLLATE"],
  ["SELECT name:first FROM people", "The : operator"],
  ["SELECT TRANSFORM (name) USING 'cat' FROM people", "SELECT TRANSFORM … USING"],
  ["SELECT * FROM people VERSION AS OF 1", "Time travel (AS OF)"],
  ["SELECT 1 > ALL (SELECT age FROM people)", "> ALL (subquery)"],
])("%s is refused by name", (text, feature) => {
  const message = expect.stringContaining(`${feature} is not supported`);
  expect(failure(() => spark.sql(text))).toMatchObject({ code: "UNSUPPORTED_FEATURE", message });
});

describe("nesting", () => {
  const nest = (open: string, inner: string, close: string) => (depth: number) =>
    open.repeat(depth) + inner + close.repeat(depth);
  const shapes: [string, (depth: number) => string][] = [
    ["parentheses", nest("(", "1", ")")],
    ["calls", nest("abs(", "1", ")")],
    ["NOT", nest("NOT ", "TRUE", "")],
    ["signs", nest("- ", "1", "")],
    ["CASE", nest("CASE WHEN TRUE THEN ", "1", " END")],
    ["subqueries", (depth) => `* FROM ${nest("(SELECT * FROM ", "people", ")")(depth)}`],
    ["joins", (depth) => `* FROM ${nest("(", "people", ")")(depth)}`],
    ["types", (depth) => `NULL::${nest("ARRAY<", "INT", ">")(depth)}`],
  ];

  test.each(shapes)("of %s works to 190 levels, and is refused far past them", async (_, text) => {
    expect(await spark.sql(`SELECT ${text(190)}`).collect()).toHaveLength(1);
    expect(failure(() => spark.sql(`SELECT ${text(20_000)}`)).code).toBe("FAILED_TO_PARSE_TOO_COMPLEX");
  });

  test("is limited in chains of operators, and in columns built by calls", () => {
    expect(failure(() => spark.sql(`SELECT 1${" + 1".repeat(20_000)}`)).code).toBe("FAILED_TO_PARSE_TOO_COMPLEX");
    let column = F.col("age");
    for (let i = 0; i < 20_000; i++) column = F.abs(column);
    expect(failure(() => spark.table("people").select(column)).code).toBe("FAILED_TO_PARSE_TOO_COMPLEX");
  });

  test.each([
    nest("CASE ", "age", " WHEN 1 THEN 1 WHEN 2 THEN 2 END"),
    (depth: number) => `age c0, ${Array.from({ length: depth }, (_, i) => `c${i} + c${i} c${i + 1}`)}`,
  ])("is limited in forms that repeat an operand (%#)", async (text) => {
    expect(await spark.sql(`SELECT ${text(5)} FROM people GROUP BY ALL`).collect()).toHaveLength(1);
    expect(failure(() => spark.sql(`SELECT ${text(40)} FROM people GROUP BY ALL`)).code).toBe("PLAN_TOO_LARGE");
  });

  test("is limited in a plan that doubles with each CTE", () => {
    const steps = Array.from({ length: 40 }, (_, i) => `t${i + 1} AS (SELECT a.x FROM t${i} a, t${i} b)`);
    expect(failure(() => spark.sql(`WITH t0 AS (SELECT 1 x), ${steps} SELECT * FROM t40`)).code).toBe("PLAN_TOO_LARGE");
  });
});
