import { execFile } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { SparkContext } from "kindling";
import { expect, test } from "vitest";
import { projectWith, runNode, startNode } from "../support/process.js";

function job(body: string) {
  const start = `import { SparkContext } from "kindling";
    const sc = new SparkContext({ master: "local[2]", config: { "spark.local.dir": "local" } });`;
  const cwd = projectWith({ "job.js": `${start}\n${body}` });
  return { cwd, local: join(cwd, "local") };
}

const HANGING_WRITE = `
  await sc.parallelize(["old"], 1).saveAsTextFile("out");
  await sc.range(0, 4, 1, 4).repartition(4).map((x) => {
    if (x === 3) for (console.log("hanging"); ; );
    return "new";
  }).saveAsTextFile("out", { mode: "overwrite" });`;

test("a program that never calls stop ends, having printed every line whole, and leaves no files", async () => {
  const { cwd, local } = job(`
    await sc.range(20000).repartition(4).foreach((x) => console.log("line", x, "x".repeat(100)));
    console.log("done");`);
  const { stdout, code } = await runNode(["job.js"], { cwd });
  const lines = stdout.trimEnd().split("\n");
  expect([code, lines.pop(), readdirSync(local)]).toEqual([0, "done", []]);
  expect(new Set(lines.filter((line) => /^line \d+ x{100}$/.test(line))).size).toBe(20_000);
});

test("Ctrl-C cancels a write, keeps the old output and removes temporary files", async () => {
  const { cwd, local } = job(HANGING_WRITE);
  const { child, printed, ended } = startNode(["job.js"], { cwd });
  await printed("hanging");
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ code: 130, stderr: "" });
  expect([readdirSync(local), readdirSync(join(cwd, "out")).sort()]).toEqual([[], ["_SUCCESS", "part-00000"]]);
});

test("after kill -9 in the middle of a write, the old output is whole and the next driver removes the files", async () => {
  const { cwd, local } = job(HANGING_WRITE);
  const { child, printed, ended } = startNode(["job.js"], { cwd });
  await printed("hanging");
  child.kill("SIGKILL");
  await ended;
  const [left] = readdirSync(local);
  await using sc = new SparkContext({ master: "local", config: { "spark.local.dir": local } });
  expect(existsSync(join(local, left))).toBe(false);
  expect(await sc.textFile(join(cwd, "out")).collect()).toEqual(["old"]);
});

test("the files of an RDD that has become garbage are removed", async () => {
  const { cwd } = job(`
    const { readdirSync } = await import("node:fs");
    const files = () => { try { return readdirSync("local", { recursive: true }).filter((name) => name.includes("map-")).length } catch { return -1 } };
    const kept = sc.range(0, 9, 1, 1).repartition(2);
    await kept.count();
    await (async () => sc.range(0, 9, 1, 3).repartition(2).count())();
    console.log(files());
    while (files() !== 1) await new Promise((resolve) => setTimeout(resolve, 20, gc()));
    console.log(await kept.count());`);
  expect((await runNode(["--expose-gc", "job.js"], { cwd })).stdout).toBe("4\n9\n");
});

test("a disk with no room is a clear error", async () => {
  const { cwd } = job(
    `await sc.range(1e6).map(String).repartition(2).count().catch((e) => console.log(e.code, e.message));`,
  );
  const limited = `trap '' XFSZ; ulimit -f 100; exec "$0" job.js`;
  const { stdout } = await promisify(execFile)("sh", ["-c", limited, process.execPath], { cwd });
  expect(stdout).toMatch(/^DISK_FULL .*spark\.local\.dir/);
});

test("a collect that would fill the driver's heap is refused", async () => {
  const { cwd } = job(`await sc.range(6e6).map((x) => ({ x, tags: [] })).collect().catch((e) => console.log(e.code));`);
  expect((await runNode(["--max-old-space-size=200", "job.js"], { cwd })).stdout).toBe("RESULT_TOO_LARGE\n");
});

test("bad configuration is refused, and a misspelt key gets a suggestion", async () => {
  expect(() => new SparkContext({ config: { "spark.executor.memory": "lots" } })).toThrow(
    /spark.executor.memory.*512m/,
  );
  expect(() => new SparkContext({ master: "yarn" })).toThrow(/local\[N\]/);
  const { cwd } = job(`new SparkContext({ config: { "spark.executer.memory": "1g" } });`);
  expect((await runNode(["job.js"], { cwd })).stderr).toContain('Did you mean "spark.executor.memory"?');
});
