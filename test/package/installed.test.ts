import { execFile } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { publint } from "publint";
import { afterAll, beforeAll, expect, test } from "vitest";
import { KEYS, startOnTerminal } from "../cli/terminal.js";
import { ROOT, runNode } from "../support/process.js";

const folder = mkdtempSync(join(tmpdir(), "kindling-package-"));
const cwd = join(folder, "project");
const bin = join(cwd, "node_modules/.bin/kindling");
const run = promisify(execFile);
let tarball: string;

const JOB = `import { functions as F, SparkSession } from "kindling";

const spark = SparkSession.builder().master("local[2]").getOrCreate();
const cats = spark.sparkContext.parallelize([9, 21]).map((age) => ({ name: \`cat \${age}\`, age })).toDF();
const [oldest] = await cats.where(F.col("age").gt(12)).collect();
const name: string = oldest.name;
console.log(name);
await cats.write.mode("overwrite").parquet("cats");
await spark.stop();

export function wrongUses(): unknown[] {
  // @ts-expect-error The name is a string.
  const age: number = oldest.name;
  // @ts-expect-error There is no such column.
  return [age, oldest.weight];
}
`;

beforeAll(async () => {
  await run("npm", ["pack", "--pack-destination", folder], { cwd: ROOT });
  tarball = join(folder, readdirSync(folder)[0]);
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  writeFileSync(join(cwd, "job.ts"), JOB);
  await run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", tarball], { cwd });
});

afterAll(() => rmSync(folder, { recursive: true, force: true }));

test("publint finds nothing", async () => {
  const pack = { tarball: new Uint8Array(readFileSync(tarball)).buffer };
  expect((await publint({ pack, level: "warning" })).messages).toEqual([]);
});

test("a job runs and saves a report, and its output can be queried", async () => {
  expect((await run(bin, ["run", "--report", "report.html", "job.ts"], { cwd })).stdout).toBe("cat 21\n");
  expect(readFileSync(join(cwd, "report.html"), "utf8")).toContain("job.ts");
  const query = ["sql", "--format=csv", "--dialect=postgresql", "--table=cats=cats", "SELECT sum(age) FROM cats"];
  expect((await run(bin, query, { cwd })).stdout).toBe("sum\n30\n");
});

test.each([
  ["nodenext", "nodenext"],
  ["preserve", "bundler"],
])("the job and the declarations type-check with module %s", async (module, moduleResolution) => {
  const compilerOptions = { strict: true, noEmit: true, target: "es2022", module, moduleResolution, types: ["node"] };
  writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["job.ts"] }));
  const result = await runNode([join(ROOT, "node_modules/typescript/bin/tsc")], { cwd });
  expect(result).toEqual({ code: 0, stdout: "", stderr: "" });
});

test("the shell runs, and serves the web UI", async () => {
  const shell = startOnTerminal(["shell", "--conf", "spark.ui.port=0"], { file: bin, cwd });
  expect(await shell.enter("sc.range(5).map((n: number) => n * 2).sum()")).toBe("20");
  const page = await fetch(/http:\/\/127\.0\.0\.1:\d+/.exec(shell.screen())![0]);
  expect([page.status, await page.text()]).toEqual([200, expect.stringContaining("Kindling")]);
  shell.press(KEYS.ctrlD);
  expect(await shell.ended).toBe(0);
});

test("it holds the build alone", () => {
  expect(["packages", "test", "examples"].filter((name) => existsSync(join(bin, "../../kindling", name)))).toEqual([]);
});
