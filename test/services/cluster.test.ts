import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { projectWith, ROOT, runNode, startNode } from "../support/process.js";
import { Cluster, contentOf, filesIn, until } from "./support/cluster.js";
import { startHdfs } from "./support/hdfs.js";
import { startRedis } from "./support/redis.js";
import { startS3 } from "./support/s3.js";

const cluster = new Cluster(await startRedis());
afterAll(() => cluster.stop());
await cluster.addExecutors();

const START = 'import { SparkContext } from "kindling"; const sc = new SparkContext();';

function runJob(code: string, files: Record<string, string> = {}) {
  return runNode(["job.js"], { cwd: projectWith({ ...files, "job.js": START + code }), env: cluster.env });
}

describe("suites of the local engine", () => {
  process.env.KINDLING_TEST_MASTER = cluster.redis.url;
  process.env.KINDLING_CONF = JSON.stringify(cluster.config);
  describe("RDD actions", () => import("../rdd/actions.test.js"));
  describe("pairs", () => import("../rdd/pairs.test.js"));
  describe("shared variables and caches", () => import("../rdd/sharing.test.js"));
  describe("DataFrame actions", () => import("../dataframe/actions.test.js"));
  describe("SQL operators", () => import("../execution/operators.test.js"));
  describe("SQL in little memory", () => import("../execution/spill.test.js"));
});

const walkthroughs = readdirSync(join(ROOT, "examples/walkthroughs")).filter((name) => /^\d/.test(name));

test.each(walkthroughs)("%s prints and writes the same with only its master changed", async (name) => {
  const cwd = projectWith({});
  cpSync(join(ROOT, "examples"), cwd, { recursive: true });
  symlinkSync(join(ROOT, "node_modules/fast-xml-parser"), join(cwd, "node_modules/fast-xml-parser"));
  const local = join(cwd, "walkthroughs", name);
  const remote = local.replace(/\.ts$/, "-remote.ts");
  writeFileSync(remote, readFileSync(local, "utf8").replace("local[2]", cluster.redis.url));
  const outcome = async (script: string) => {
    const folder = folderWith();
    const args = ["--import", "tsx", script, folder];
    const { code, stdout } = await runNode(args, { env: { KINDLING_CONF: JSON.stringify(cluster.config) } });
    return { code, stdout: stdout.replaceAll(folder, "").replaceAll("-remote", ""), files: contentOf(folder) };
  };
  const [expected, actual] = await Promise.all([outcome(local), outcome(remote)]);
  expect(actual).toEqual({ ...expected, code: 0 });
});

test("what tasks print arrives in order before the action ends, and an idle driver exits and leaves nothing", async () => {
  const { code, stdout, stderr } = await runJob(`
    await sc.range(0, 50_000, 1, 1).foreach((n) => (n === 7 ? console.error("seven") : console.log(n)));
    console.log(sc.applicationId);`);
  const lines = stdout.trimEnd().split("\n");
  const applicationId = lines.pop()!;
  expect({ code, stderr }).toEqual({ code: 0, stderr: "seven\n" });
  expect(lines).toEqual(Array.from({ length: 50_000 }, (_, n) => String(n)).filter((n) => n !== "7"));
  const redis = cluster.client();
  await until(async () => (await redis.keys(`*${applicationId}*`)).length === 0);
  await until(() => !readdirSync(cluster.storage).includes(applicationId));
});

test("large data goes through storage, and not through Redis", async () => {
  const sc = cluster.context();
  const redis = cluster.client();
  const received = async () => Number(/total_net_input_bytes:(\d+)/.exec(await redis.info("stats"))?.[1]);
  const before = await received();
  const texts = Array.from({ length: 20 }, (_, i) => String(i % 10).repeat(1_000_000));
  const suffix = sc.broadcast("!".repeat(1_000_000));
  const back = await sc
    .parallelize(texts, 4)
    .map((text) => text + suffix.value)
    .collect();
  expect(back.map((text, i) => text === texts[i] + suffix.value)).toEqual(Array(20).fill(true));
  expect((await received()) - before).toBeLessThan(900_000);
  await until(() => !filesIn(join(cluster.storage, sc.applicationId)).join().includes("message-"));
});

test("applications run side by side, and share no global", async () => {
  const mark = (name: string) => () => ((globalThis as { owner?: string }).owner ??= name);
  const owners = ["first", "second"].map((name) =>
    cluster.context().range(0, 20, 1, 20).map(mark(name)).distinct().collect(),
  );
  expect(await Promise.all(owners)).toEqual([["first"], ["second"]]);
});

test("a task's error, its running out of memory and its cancellation leave the executors working", async () => {
  const sc = cluster.context({ "spark.executor.memory": "200m", "spark.task.maxFailures": 1 });
  expect(sc.defaultParallelism).toBe(2);
  const one = sc.range(0, 1, 1, 1);
  await expect(one.map(() => JSON.parse("{")).count()).rejects.toThrow(/SyntaxError[^]*cluster\.test\.ts:\d+/);
  const grow = () => {
    for (const kept = []; ;) kept.push(new Array(100_000).fill(0.5));
  };
  await expect(one.foreach(grow)).rejects.toMatchObject({ code: "OUT_OF_MEMORY" });
  const endless = sc.range(0, 8, 1, 8).foreach(() => {
    for (;;);
  });
  setTimeout(() => sc.cancelAllJobs(), 1000);
  await expect(endless).rejects.toMatchObject({ code: "SPARK_JOB_CANCELLED" });
  expect(await sc.range(10).count()).toBe(10);
});

test("executors need no copy of the script, and name a package that they lack", async () => {
  const files = {
    "node_modules/shout/package.json": '{ "name": "shout", "type": "module", "main": "index.js" }',
    "node_modules/shout/index.js": "const marks = ['!']; export const shout = (text) => text + marks;",
    "twice.js": "export const twice = (text) => text + text;",
  };
  const { stdout } = await runJob(
    `import { rmSync } from "node:fs"; import { shout } from "shout"; import { twice } from "./twice.js";
    const remove = (path) => rmSync(path, { recursive: true, force: true });
    const unwanted = ["job.js", "twice.js"];
    sc.addSparkListener({ onStageSubmitted: () => unwanted.forEach(remove) });
    console.log(await sc.parallelize(["a"]).map(twice).collect());
    unwanted.push("node_modules/shout");
    await sc.parallelize(["a"]).map(shout).collect().catch((error) => console.log(error.code, error.message));`,
    files,
  );
  expect(stdout).toMatch(/^\[ 'aa' \]\nPACKAGE_NOT_FOUND .*"shout"/);
});

test("an executor fills its cores, from its own queue and the shared one", async () => {
  const own = await Cluster.forTest();
  await own.addExecutor({ cores: 3 });
  const sc = own.context();
  const arrivals = folderWith();
  const meetTheOthers = (n: number) => {
    writeFileSync(join(arrivals, String(n)), "");
    while (readdirSync(arrivals).length < 3) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    return n;
  };
  const cached = sc.range(0, 60, 1, 60).map(meetTheOthers).cache();
  expect([await cached.sum(), sc.defaultParallelism]).toEqual([1770, 3]);
  const statuses: string[] = [];
  sc.addSparkListener({ onTaskEnd: ({ status }) => statuses.push(status) });
  expect(await Promise.all([cached.sum(), sc.range(0, 60, 1, 60).sum()])).toEqual([1770, 1770]);
  expect(statuses).toEqual(Array(120).fill("succeeded"));
});

test("with no executor, the driver says what it waits for", async () => {
  const empty = await Cluster.forTest();
  const listen = "sc.addSparkListener({ onWarning: ({ message }) => console.log(message) });";
  const cwd = projectWith({ "job.js": `${START} ${listen} console.log(await sc.range(5).count());` });
  const driver = startNode(["job.js"], { cwd, env: empty.env });
  await driver.printed("Waiting for an executor");
  await empty.addExecutor();
  expect((await driver.ended).stdout).toMatch(/kindling executor --master redis:\/\/127\.0\.0\.1:\d+\n5\n$/);
});

test.each([
  ["S3", startS3],
  ["HDFS", startHdfs],
])("%s as the shared storage", { timeout: 900_000 }, async (_, start) => {
  const { url, settings, stop } = await start();
  const sc = cluster.context({ ...settings, "kindling.cluster.storage": `${url}/cluster` });
  onTestFinished(() => sc.stop().then(stop));
  const keys = sc.broadcast(10_000);
  const sums = sc
    .range(0, 40_000, 1, 3)
    .map((n): [number, number] => [n % keys.value, n])
    .reduceByKey((a, b) => a + b);
  await sums.map(([key, sum]) => `${key} ${sum}`).saveAsTextFile(`${url}/sums`);
  const expected = Array.from({ length: 10_000 }, (_, key) => `${key} ${4 * key + 60_000}`);
  expect((await sc.textFile(`${url}/sums`, 1).coalesce(1).collect()).sort()).toEqual(expected.sort());
  await sc.stop();
  const left = cluster.context(settings).wholeTextFiles(`${url}/cluster/*/*`).count();
  await expect(left).rejects.toMatchObject({ code: "PATH_NOT_FOUND" });
});
