import { readFileSync, realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import ts from "typescript";
import { expect, test } from "vitest";
import { projectWith, runNode } from "../support/process.js";

const SOURCES = Object.fromEntries(
  ["main", "cases", "shapes"].map((name) => [name, readFileSync(`test/closures/program/${name}.ts`, "utf8")]),
);
const LINE = SOURCES.cases.split("\n").findIndex((line) => line.includes("exploded at")) + 1;
const PACKAGES = ["acorn", "picomatch", "string-width", "tsx"];

function project(files: Record<string, string>, type = "module"): string {
  const folder = projectWith({ ...files, "package.json": JSON.stringify({ type }) });
  for (const name of PACKAGES)
    symlinkSync(realpathSync(join("node_modules", name)), join(folder, "node_modules", name));
  return folder;
}

const node = (cwd: string, args: string[]) => runNode(args, { cwd });

const typescript = Object.fromEntries(Object.entries(SOURCES).map(([name, source]) => [`${name}.ts`, source]));

function compiled(module: ts.ModuleKind): Record<string, string> {
  const compilerOptions = { module, target: ts.ScriptTarget.ES2022, esModuleInterop: true, inlineSourceMap: true };
  return Object.fromEntries(
    Object.entries(SOURCES).map(([name, source]) => [
      `${name}.js`,
      ts.transpileModule(source, { compilerOptions, fileName: `${name}.ts` }).outputText,
    ]),
  );
}

function bundled(): string {
  const folder = project(typescript);
  buildSync({
    absWorkingDir: folder,
    entryPoints: ["main.ts"],
    outfile: "main.js",
    bundle: true,
    minify: true,
    sourcemap: true,
    format: "esm",
    platform: "node",
    external: ["kindling"],
  });
  return folder;
}

test.each<[string, () => string, string[]]>([
  ["tsx", () => project(typescript), ["--import", "tsx", "main.ts"]],
  ["tsx, as CommonJS", () => project(typescript, "commonjs"), ["--import", "tsx", "main.ts"]],
  ["tsc, as ES modules", () => project(compiled(ts.ModuleKind.ES2022)), ["main.js"]],
  ["tsc, as CommonJS", () => project(compiled(ts.ModuleKind.CommonJS), "commonjs"), ["main.js"]],
  ["a minified bundle", bundled, ["main.js"]],
])("closures work under %s", async (_, folder, args) => {
  const { stdout, stderr } = await node(folder(), args);
  expect(stdout, stderr).toBe(`started\ncases.ts:${LINE}\n`);
  expect(stderr).toMatch(/cases\.ts:\d+ assigns to the captured variable "\w+".*accumulator/);
});

const START = `const sc = new (require("kindling").SparkContext)({ master: "local[1]" })`;

test.each([true, false])("the REPL's variables reach workers (global context: %s)", async (useGlobal) => {
  const lines = [
    START,
    "const ask = async (f) => console.log(JSON.stringify(await sc.parallelize([2], 1).map(f).first()))",
    "let rate = await Promise.resolve(3)",
    "const table = await Promise.resolve(new Map([[2, { tags: ['two'] }]]))",
    "var offset = 1; const { max } = Math",
    "function price(n) { return n * rate + offset }",
    "class Box { constructor(n) { this.n = n } get twice() { return this.n * 2 } }",
    "await ask((n) => [price(n), table.get(n), new Box(n).twice, max(n, 5), path.extname('a.b')])",
    "rate = 10",
    "function price(n) { return -n * rate }",
    "await ask((n) => price(n))",
    "console.log((await sc.parallelize([1]).map((n) => new Box(n)).first()) instanceof Box)",
    "await sc.stop()",
  ];
  const program = `
    const { PassThrough } = require("node:stream");
    const output = new PassThrough();
    const repl = require("node:repl").start({ input: new PassThrough(), output, useGlobal: ${useGlobal} });
    repl.context.console = console;
    output.pipe(process.stderr);
    const enter = require("node:util").promisify((line, done) => repl.eval(line + "\\n", repl.context, "REPL", done));
    (async () => { for (const line of ${JSON.stringify(lines)}) await enter(line); })();`;
  const { stdout, stderr } = await node(project({ "repl.cjs": program }), ["repl.cjs"]);
  expect(stdout, stderr).toBe(`[7,{"tags":["two"]},4,5,".b"]\n-20\ntrue\n`);
});

test("workers need none of the user's files, find packages by name, and name those that they lack", async () => {
  const program = `
    const { rmSync } = require("node:fs");
    const helpers = require("./helpers.cjs");
    const { shout } = require("@acme/loud/shout");
    const { mark } = require("moved");
    ${START};
    rmSync(__dirname, { recursive: true });
    (async () => {
      const one = sc.parallelize(["a"], 1);
      console.log(await one.map((s) => helpers.twice(s) + mark() + require("node:path").basename(__filename)).first());
      console.log(await one.map((s) => shout(s)).first().catch((error) => error.message));
      await sc.stop();
    })();`;
  const folder = project({
    "app/job.cjs": program,
    "app/helpers.cjs": "module.exports = { twice: (s) => s + s, unused: new Promise(() => {}) };",
    "app/node_modules/moved/index.js": "const place = ['driver']; exports.mark = () => place[0];",
    "node_modules/moved/index.js": "exports.mark = () => ' on the executor: ';",
    "app/node_modules/@acme/loud/shout.js": "const marks = ['!']; exports.shout = (s) => s + marks[0];",
  });
  const { stdout, stderr } = await node(folder, ["app/job.cjs"]);
  expect(stdout, stderr).toMatch(/^aa on the executor: job\.cjs\n.*npm package "@acme\/loud" \(its file shout\.js\)/s);
});
