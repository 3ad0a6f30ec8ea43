import { readFileSync } from "node:fs";
import type { KindlingError } from "kindling";
import { expect, test } from "vitest";
import { publicData } from "../support/public-data.js";
import { useSpark } from "../support/session.js";

const spark = useSpark();
const statements = readFileSync(publicData("..", "everyday.sql"), "utf8").trim().split("\n");

/** The statements use the same names with several types, so each may run on any of these forms of `t`. */
const FORMS_OF_T = [
  "1 a, 2 b, 3 c, 4 x, 5 y, 'a' k, 'p,q' s, DATE '2024-01-31' d, array(1) arr, map('k', 1) m",
  "'Alice' name, 'Oslo' city, 'w' word, 1 a, 1 `a``b`, 1 day, 1 time, 1 user, 1 value, 1 key, 1 count, 1 date, 1 order, 1 desc",
  "'2024-01-31' a, struct(struct(1 AS b) AS a) s, array(struct(1 AS x)) arr",
  "array(1) a, array(1) arr, map('k', 1) m",
  "map('k', array(1)) a",
  "struct(1, 'y') a",
];
const VIEWS = {
  ...{ a: "1 id", b: "1 id", c: "1 id", u: "1 id, 1 a, 2 b, 3 x", emp: "1 dept, 2 salary" },
  ...{ "`my table`": "1 `my col`, 2 `a.b`", "`用户`": "1 `姓名`, 2 age" },
};

/** Spark refuses the same statements, INSERT under another error class. */
const REFUSALS: [pattern: RegExp, code: string][] = [
  [/\bdb\./, "TABLE_OR_VIEW_NOT_FOUND"],
  [/^SELECT \p{sc=Han}/u, "INVALID_IDENTIFIER"],
  [/\/data\/|'\/x/, "PATH_NOT_FOUND"],
  [/^INSERT/, "UNSUPPORTED_FEATURE"],
];

async function outcome(statement: string, form: string) {
  const session = spark.newSession();
  for (const [name, columns] of Object.entries({ ...VIEWS, t: `1 id, ${form}` })) {
    session.sql(`CREATE TEMP VIEW ${name} AS SELECT ${columns}`);
  }
  try {
    await session.sql(statement, statement.endsWith("?") ? [1] : { id: 1 }).collect();
    // A view of a file is read only when it is used.
    if (statement.startsWith("CREATE")) await session.table("v").collect();
    return "ran";
  } catch (error) {
    return (error as KindlingError).code;
  }
}

test("the list is all there", () => expect(statements).toHaveLength(127));

test.each(statements)("%s", async (statement) => {
  const outcomes: string[] = [];
  for (const form of FORMS_OF_T) if (!outcomes.includes("ran")) outcomes.push(await outcome(statement, form));
  expect(outcomes.at(-1), outcomes.join()).toBe(REFUSALS.find(([pattern]) => pattern.test(statement))?.[1] ?? "ran");
});
