import { describe, expect, test } from "vitest";
import { useSpark } from "../support/session.js";

const spark = useSpark();
spark.sql("CREATE TEMP VIEW a AS SELECT * FROM VALUES (1, 'x'), (2, 'y'), (3, NULL) AS a(id, s)");
spark.sql("CREATE TEMP VIEW b AS SELECT * FROM VALUES (2, 20), (4, 40) AS b(id, key)");
spark.udf.register("twice", (n: number) => n * 2, "INT");

type Dialect = "mysql" | "postgresql";
const query = (dialect: Dialect, text: string, parameters = {}) => spark.sql(text, parameters, { dialect });
const rows = async (dialect: Dialect, text: string, parameters = {}) =>
  (await query(dialect, text, parameters).collect()).join("");

describe.each(["mysql", "postgresql"] as const)("%s", (dialect) => {
  test.each([
    ["SELECT id FROM a WHERE id = 1 OR id = 2 AND s = 'z'", "[1]"],
    ["SELECT id FROM a WHERE id BETWEEN 2 AND 3 AND id NOT IN (2) OR s = 'x' ORDER BY 1", "[1][3]"],
    ["SELECT id FROM a WHERE NOT (id) = 1 AND NOT s IS NULL", "[2]"],
    ["SELECT s = 'x' IS NULL, id IN (1) IS NOT TRUE FROM a WHERE id = 3", "[true,true]"],
    [
      "SELECT -9007199254740993, 0.1234567890123456789012345, 10 - 2 - 3, 6 & 3 + 1",
      "[-9007199254740993,0.1234567890123456789012345,5,4]",
    ],
    ["SELECT * FROM a NATURAL JOIN b", "[2,y,20]"],
    ["SELECT id, key FROM a x NATURAL RIGHT OUTER JOIN b ORDER BY id", "[2,20][4,40]"],
    ["SELECT count(*) FROM a CROSS JOIN b", "[6]"],
    ["SELECT count(*) FROM a JOIN b ON a.id = b.id, a c", "[3]"],
    ["SELECT count(*) FROM a, b RIGHT JOIN a c ON b.id = c.id", "[9]"],
    ["SELECT count(*) FROM (a LEFT JOIN b USING (id)) JOIN (a c CROSS JOIN b d) ON c.id = d.id", "[3]"],
    ["SELECT id FROM a UNION SELECT id FROM b ORDER BY id DESC LIMIT 2", "[4][3]"],
    ["SELECT 1 UNION SELECT 2 INTERSECT SELECT 3", "[1]"],
    ["(SELECT id FROM a ORDER BY id LIMIT 1) UNION ALL (SELECT id FROM b EXCEPT ALL SELECT 2) ORDER BY 1", "[1][4]"],
    ["WITH c(n) AS (SELECT id FROM b) SELECT id, (SELECT max(n) FROM c) FROM a WHERE id IN (SELECT n FROM c)", "[2,4]"],
    ["SELECT id FROM a WHERE NOT EXISTS (SELECT 1 FROM b WHERE b.id = a.id) ORDER BY id LIMIT 5 OFFSET 1", "[3]"],
    ["SELECT DISTINCT count(DISTINCT s) n FROM a GROUP BY id % 2 HAVING sum(id) > 1", "[1]"],
    ["SELECT sum(id) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND CURRENT ROW) FROM a ORDER BY id", "[1][3][5]"],
    ["SELECT rank() OVER w FROM b WINDOW w AS (ORDER BY key DESC) ORDER BY id", "[2][1]"],
    ["SELECT CASE id WHEN 1 THEN 'one' ELSE s END, twice(id) FROM a WHERE id < 3 ORDER BY id", "[one,2][y,4]"],
    [
      "SELECT substring('abc' FROM 2 FOR 1), trim(LEADING 'a' FROM 'aba'), position('b' IN 'abc'), 'a%' LIKE 'a!%' ESCAPE '!'",
      "[b,ba,2,true]",
    ],
    ["SELECT EXTRACT(YEAR FROM DATE '2024-12-31' + INTERVAL '1' DAY), 'it''s', '__k0' AS __k0", "[2025,it's,__k0]"],
  ])("%s", async (text, expected) => expect(await rows(dialect, text)).toBe(expected));

  test("reads deep nesting", async () => {
    expect(await rows(dialect, `SELECT ${"(1 + CAST(".repeat(40)}1${" AS DECIMAL(9, 0)))".repeat(40)}`)).toBe("[41]");
  });

  test("takes parameters as values", async () => {
    expect(await rows(dialect, "SELECT :Text, id FROM a ORDER BY id LIMIT :n", { Text: "'; --", n: 1 })).toBe(
      "['; --,1]",
    );
    expect(
      await rows(dialect, dialect === "mysql" ? "SELECT ?, (SELECT ?), ?" : "SELECT $1, (SELECT $2), $3", [1, 2, 3]),
    ).toBe("[1,2,3]");
  });

  test.each([
    ["SELECT * FROM a ANTI JOIN b ON a.id = b.id", "ANTI JOIN"],
    ["SELECT * FROM a LEFT SEMI JOIN b ON a.id = b.id", "SEMI JOIN"],
    ["SELECT DISTINCT ON (s) id FROM a", "DISTINCT ON"],
    ["SELECT id INTO t FROM a", "INTO"],
    ["SELECT id FROM a FOR UPDATE", "FOR UPDATE"],
    ["SELECT s -> 'k' FROM a", "->"],
    ["SELECT id > ANY (SELECT id FROM b) FROM a", "ANY"],
    ["SELECT date_format(now(), '%Y')", "date_format is not translated"],
    ["SELECT CAST(id AS JSON) FROM a", "type is not translated"],
    ["SELECT 0x1F", "literal"],
    ["DELETE FROM a", "DELETE"],
    [`SELECT ${"(1 + CAST(".repeat(40)}1 + ${" AS DATE))".repeat(40)}`, "Syntax error"],
    ["SELECT id,\n  id + FROM a", "(line 2, column 8)"],
    [`SELECT ${"(".repeat(5000)}1${")".repeat(5000)}`, "levels deep"],
  ])("refuses case %#", (text, message) => expect(() => query(dialect, text)).toThrow(message));
});

test.each([
  ["mysql", String.raw`SELECT "a\"b", 'c\nd' = 'c', ${"`key`"} FROM b WHERE id = 2 # comment`, '[a"b,false,20]'],
  [
    "mysql",
    "SELECT 7 / 2, 1.5 / 4, 7 DIV 2, 1 / 0, 1 MOD 0, 2147483647 + 1, 5--1 FROM dual",
    "[3.5000,0.37500,3,null,null,2147483648,6]",
  ],
  [
    "mysql",
    "SELECT 1 || 0, 1 && 0, 1 XOR 1 OR 0, NULL <=> NULL, !1, 'ab' REGEXP 'b', 5 ^ 1",
    "[true,false,false,true,false,true,4]",
  ],
  ["mysql", "SELECT sum(id > 1), group_concat(s ORDER BY id DESC SEPARATOR '-') FROM a WHERE id", "[2,y-x]"],
  [
    "mysql",
    "SELECT CAST(2.5 AS SIGNED), CAST(123 AS CHAR(2)), length('é'), greatest(1, NULL), substring('ab', 0)",
    "[3,12,2,null,]",
  ],
  ["mysql", "SELECT date_add('2024-01-31', INTERVAL id MONTH), if(id, 'y', 'n') FROM a WHERE id = 1", "[2024-02-29,y]"],
  ["mysql", "SELECT s FROM a ORDER BY s LIMIT 0, 2", "[null][x]"],
  ["mysql", "SELECT id, sum(key) FROM b GROUP BY id WITH ROLLUP ORDER BY 2", "[2,20][4,40][null,60]"],
  [
    "postgresql",
    String.raw`SELECT "key", 'a\b', E'\x41\u0042\'', $q$'$q$ FROM b WHERE id = 2`,
    String.raw`[20,a\b,AB',']`,
  ],
  ["postgresql", "SELECT 7 / 2, -7 / 2, 7.0 / 2 = 3.5, 2 ^ 3, 'a' || 1 + 2", "[3,-3,true,8,a3]"],
  [
    "postgresql",
    "SELECT 2.5::int, 2.5::float8::int, '12'::int4 + 1, 1.25::numeric(3, 1), 'abc'::varchar(2)",
    "[3,2,13,1.3,ab]",
  ],
  [
    "postgresql",
    "SELECT NULL IS DISTINCT FROM 1 + 1, 'Ab' ILIKE 'a%', 'Ab' !~* '^a', concat('a', NULL, 1)",
    "[true,true,false,a1]",
  ],
  ["postgresql", "SELECT count(*) FILTER (WHERE id > 1), string_agg(s, '-' ORDER BY id DESC) FROM a", "[2,y-x]"],
  ["postgresql", "SELECT s FROM a ORDER BY s DESC FETCH FIRST 2 ROWS ONLY", "[null][y]"],
  ["postgresql", "SELECT s FROM a ORDER BY s NULLS FIRST LIMIT 1", "[null]"],
  [
    "postgresql",
    "SELECT sum(n) FROM (VALUES (1, 'a'), (2, 'b')) AS v(n, t) GROUP BY ROLLUP (t) ORDER BY t",
    "[1][2][3]",
  ],
] as const)("%s: %s", async (dialect, text, expected) => expect(await rows(dialect, text)).toBe(expected));

test("columns are named as each database names them", async () => {
  const text = "SELECT ID, max(id),  id + 1, CAST(id AS DECIMAL), 1 AS One FROM a GROUP BY id";
  expect(await query("postgresql", text).columns()).toEqual(["id", "max", "?column?", "id", "one"]);
  expect(await query("postgresql", "SELECT id::text, 1 + id::int, (SELECT 1)::text n FROM a").columns()).toEqual([
    "id",
    "?column?",
    "n",
  ]);
  expect(await query("mysql", text).columns()).toEqual(["ID", "max(id)", "id + 1", "CAST(id AS DECIMAL)", "One"]);
});
