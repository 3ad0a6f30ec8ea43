import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { projectWith } from "../support/process.js";
import { INTERNAL_FRAME, kindling } from "./command.js";

const IMPORT = 'import { SparkContext } from "kindling";';
const REQUIRE = 'const { SparkContext } = require("kindling");';
const SUM = "new SparkContext().range(4).map(triple).sum()";
const TYPED = "export const triple = (n: number): number => n * 3;";
const PLAIN = "const triple = (n) => n * 3;";
const AWAITING = `${IMPORT} import { triple } from "./triple.js"; console.log(await ${SUM});`;

test.each<[string, typeof folderWith, string, Record<string, string>]>([
  ["TypeScript in a project", projectWith, "job.ts", { "job.ts": AWAITING, "triple.ts": TYPED }],
  ["TypeScript in a bare folder", folderWith, "job.ts", { "job.ts": AWAITING, "triple.ts": TYPED }],
  [
    "TypeScript that awaits in a CommonJS project",
    projectWith,
    "job.ts",
    { "package.json": '{ "type": "commonjs" }', "job.ts": AWAITING, "triple.ts": TYPED },
  ],
  [
    "TypeScript that needs CommonJS",
    folderWith,
    "job.ts",
    {
      "job.ts": `${IMPORT} import { triple } from "./triple"; if (require.main === module) ${SUM}.then(console.log);`,
      "triple.ts": TYPED,
    },
  ],
  ["an ES module", projectWith, "job.js", { "job.js": `${IMPORT} ${PLAIN} console.log(await ${SUM});` }],
  [
    "an ES module in a bare folder",
    folderWith,
    "a b#.mjs",
    { "a b#.mjs": `${IMPORT} ${PLAIN} console.log(await ${SUM});` },
  ],
  [
    "JavaScript that imports TypeScript",
    folderWith,
    "job.mjs",
    { "job.mjs": AWAITING.replace("triple.js", "triple.ts"), "triple.ts": TYPED },
  ],
  [
    "CommonJS in a bare folder",
    folderWith,
    "job.js",
    { "job.js": `${REQUIRE} ${PLAIN} if (require.main === module) ${SUM}.then(console.log);` },
  ],
])("runs %s", async (_, make, job, files) => {
  expect(await kindling(["run", job], { cwd: make(files) })).toEqual({ code: 0, stdout: "18\n", stderr: "" });
});

test("options before the file are Kindling's, and those after it the job's", async () => {
  const cwd = projectWith({
    "job.js": `${IMPORT} const sc = new SparkContext();
      console.log(JSON.stringify([sc.master, sc.appName, process.argv.slice(2)]));`,
  });
  const options = ["--master", "local[3]", "--conf", "spark.app.name=a=b", "--conf", "spark.executor.memroy=1g"];
  const { stdout, stderr } = await kindling(["run", ...options, "job.js", "x", "--master", "--help"], { cwd });
  expect(JSON.parse(stdout)).toEqual(["local[3]", "a=b", ["x", "--master", "--help"]]);
  expect(stderr).toContain('Did you mean "spark.executor.memory"?');
});

test.each<[string, string, string, number, RegExp]>([
  [
    "a task that throws",
    "job.ts",
    `${IMPORT}\ninterface Unused {}\nawait new SparkContext().range(2).foreach((n: number) => {\n  throw new RangeError("no " + n);\n});`,
    1,
    /^Error \[TASK_FAILED\]: RangeError: no \d[^]*4 \| {3}throw new RangeError[^]*at job\.ts:4:9/,
  ],
  [
    "a missing input",
    "job.js",
    `${IMPORT}\nconst lines = new SparkContext().textFile("none.txt");\nawait lines.count();`,
    1,
    /PATH_NOT_FOUND.*none\.txt[^]*job\.js:3/,
  ],
  ["a rejection that nobody awaits", "job.js", '\nPromise.reject(new Error("lost"));', 1, /lost[^]*job\.js:2/],
  ["a thrown value", "job.js", "throw { reason: 7 };", 1, /reason: 7/],
  ["bad JavaScript", "job.js", "\nconst x = ;", 1, /SyntaxError[^]*job\.js:2\n.*const x = ;/],
  ["bad TypeScript", "job.ts", "\nconst x: = 1;", 1, /job\.ts:2/],
  ["a missing package", "job.js", 'import "no-such-package";', 1, /no-such-package/],
  ["its own exit code", "job.js", "process.exitCode = 7;", 7, /^$/],
  ["an await that never ends", "job.js", "await new Promise(() => {});", 13, /^/],
])("reports %s", async (_, job, text, code, message) => {
  const result = await kindling(["run", job], { cwd: projectWith({ [job]: text }) });
  expect(result).toEqual({ code, stdout: "", stderr: expect.stringMatching(message) });
  if (code === 1) expect(result.stderr).not.toMatch(INTERNAL_FRAME);
});

test("the report of a failed job says why it failed", async () => {
  const cwd = projectWith({ "job.js": `${IMPORT} await new SparkContext().textFile("none.txt").count();` });
  expect((await kindling(["run", "--report", "out.html", "job.js"], { cwd })).code).toBe(1);
  expect(readFileSync(join(cwd, "out.html"), "utf8")).toMatch(/PATH_NOT_FOUND.*none\.txt/);
});

test.each<[string[], number, RegExp]>([
  [["--help"], 0, /run .*\n.*shell[^]*sql[^]*executor/],
  [["sql", "--version"], 0, /^\d+\.\d+\.\d+\n$/],
  [[], 2, /Usage/],
  [["shel"], 2, /Did you mean shell/],
  [["run", "--conf", "novalue", "job.js"], 2, /equals sign/],
  [["run", "jbo.js"], 1, /no file jbo\.js\. Did you mean "job\.js"/],
  [["sql", "--master", "yarn", "SELECT 1"], 1, /yarn/],
])("kindling %j", async (args, code, message) => {
  const result = await kindling(args, { cwd: folderWith({ "job.js": "" }) });
  expect(result.code).toBe(code);
  expect(code === 0 ? result.stdout : result.stderr).toMatch(message);
});
