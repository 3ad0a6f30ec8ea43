import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { CLI, INTERNAL_FRAME, kindling, startKindling } from "./command.js";
import { KEYS, startOnTerminal } from "./terminal.js";

const FILES = {
  "logs/a.csv": "city,visits\n東京,120\nLeeds,7\n",
  "logs/b.csv": "city,visits\nLeeds,1\n",
  "it's.json": '{"name":"Miso","age":21}\n{"name":"Biscuit"}\n',
  "report.sql": `-- two results; one view
SET spark.sql.ansi.enabled=false;
CREATE TEMP VIEW old AS SELECT * FROM cats /* ; /* nested; */ */ WHERE age > 20;
SELECT name, 'a;\\'b' AS \`x;y\` FROM old;;
SELECT 1 / 0 AS nothing`,
  "broken.sql": "SELECT 1 AS a;\n\nSELECT name,\n  FROM cats;\nSELECT 3",
};
const sql = (args: string[], input?: string) => kindling(["sql", ...args], { cwd: folderWith(FILES), input });
const CATS = ["--table", "cats=it's.json"];
const VALUES = `SELECT 9007199254740993 AS n, 1.50 AS n, NULL AS none, '' AS empty, 'a,"b"\\n' AS text, array(1, NULL) AS list,
  X'1C' AS bytes, TIMESTAMP '2024-01-31 10:00:00.000001' AS time`;
const UTC = ["--conf", "spark.sql.session.timeZone=UTC"];

test.each<[string, string[], string]>([
  [
    "a table of files",
    ["SELECT city, sum(visits) AS visits, max('\\033') AS c FROM 'logs/*.csv' GROUP BY city ORDER BY 2 DESC"],
    `+-------+--------+------+
| city  | visits | c    |
+-------+--------+------+
| 東京  |    120 | \\x1b |
| Leeds |      8 | \\x1b |
+-------+--------+------+`,
  ],
  [
    "CSV",
    [...UTC, "--format", "csv", VALUES],
    'n,n,none,empty,text,list,bytes,time\n9007199254740993,1.50,,"","a,""b""\n","[1,null]",1C,2024-01-31 10:00:00.000001',
  ],
  [
    "JSON",
    [...UTC, "--format", "json", VALUES],
    String.raw`{"n":9007199254740993,"n":1.50,"none":null,"empty":"","text":"a,\"b\"\n","list":[1,null],"bytes":"HA==","time":"2024-01-31T10:00:00.000001Z"}`,
  ],
  ["the header of no rows", ["--format", "csv", "SELECT * FROM 'logs' WHERE false"], "city,visits"],
  ["a script", [...CATS, "--format", "json", "-f", "report.sql"], `{"name":"Miso","x;y":"a;'b"}\n{"nothing":null}`],
  [
    "PostgreSQL",
    [
      ...CATS,
      "--format=csv",
      "--dialect=postgresql",
      `SELECT max("age") / 2 AS a, '\\' AS b FROM cats; SELECT $$;$$ AS c`,
    ],
    "a,b\n10,\\\nc\n;",
  ],
  ["MySQL", ["--format=csv", "--dialect=mysql", "SELECT 7 / 2 AS a # it's; fine"], "a\n3.5000"],
])("prints %s", async (_, args, expected) => {
  expect(await sql(args)).toEqual({ code: 0, stdout: `${expected}\n`, stderr: "" });
});

test("reads statements from a pipe, and says when it leaves rows out", async () => {
  const result = await sql(["--format=csv", "--max-rows=2"], "SELECT * FROM range(3);");
  expect(result).toEqual({ code: 0, stdout: "id\n0\n1\n", stderr: expect.stringContaining("first 2 rows") });
});

test.each<[string[], number, string, RegExp]>([
  [["-f", "broken.sql"], 1, "a\n1\n", /PARSE_SYNTAX_ERROR.*line 4, column 3[^]*line 3 of broken\.sql/],
  [["SELECT vists FROM 'logs'"], 1, "", /UNRESOLVED_COLUMN.*visits/],
  [["SELECT 1 / id FROM range(2)"], 1, "", /DIVIDE_BY_ZERO/],
  [["SELECT * FROM 'none.csv'"], 1, "", /PATH_NOT_FOUND.*none\.csv/],
  [["-f", "none.sql"], 1, "", /none\.sql/],
  [["-f", "report.sql", "SELECT 1"], 2, "", /not both/],
])("fails on %j", async (args, code, stdout, message) => {
  const result = await sql(["--format=csv", ...args]);
  expect(result).toEqual({ code, stdout, stderr: expect.stringMatching(message) });
  expect(result.stderr).not.toMatch(INTERNAL_FRAME);
});

test("a long table keeps every row, in order", async () => {
  const { stdout } = await sql(["SELECT id FROM range(20000) ORDER BY id"]);
  expect(stdout.match(/\d+/g)!.map(Number)).toEqual(Array.from({ length: 20_000 }, (_, i) => i));
});

test("a reader that leaves ends a query that would never finish, and nothing is left behind", async () => {
  const local = folderWith();
  const query = "SELECT * FROM range(0, 1000000000, 1, 10000)";
  const { child, printed, ended } = startKindling(["sql", "--format=csv", `--conf=spark.local.dir=${local}`, query]);
  await printed("id\n0\n1\n");
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 0, stderr: "" });
  expect(readdirSync(local)).toEqual([]);
});

test("the prompt survives errors and Ctrl-C", async () => {
  const prompt = startOnTerminal([CLI, "sql", ...CATS], { cwd: folderWith(FILES) });
  expect(await prompt.send("SELECT max(age)\rFROM cats;\r")).toMatch(/\| +21 \|\n.*\n1 row in [\d.]+ s$/);
  expect(await prompt.enter("SELEC 1;")).toContain("PARSE_SYNTAX_ERROR");
  expect(await prompt.enter("SELECT * FROM range(500);")).toMatch(/\| 99 \|\n.*\nOnly the first 100 rows/);
  prompt.press("SELECT max(hash(id)) FROM range(1000000000000);\r");
  await prompt.shows("Stage");
  prompt.press(KEYS.ctrlC);
  await prompt.shows(/;\nCancelled\.\nsql>$/);
  expect(await prompt.enter("EXPLAIN SELECT 1;")).toMatch(/^== Physical Plan/);
  prompt.press("quit\r");
  expect(await prompt.ended).toBe(0);
});
