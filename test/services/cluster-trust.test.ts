import { appendFileSync, cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { TaskContext } from "kindling";
import { expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { projectWith, ROOT, runNode } from "../support/process.js";
import { Cluster, filesIn, SECRET, until } from "./support/cluster.js";
import { REDIS_PASSWORD, startRedis } from "./support/redis.js";
import { freePort, run } from "./support/servers.js";

const COUNT = {
  "count.js": 'import { SparkContext } from "kindling"; console.log(await new SparkContext().range(7).count());',
};

/** The shared queue, once `count` tasks are waiting in it. */
async function waitingTasks(connection: Redis, count: number) {
  const key = await until(async () => (await connection.keys("*:tasks:wait"))[0]);
  const queue = new Queue("tasks", { connection, prefix: key.replace(":tasks:wait", "") });
  await until(async () => (await queue.getWaitingCount()) === count);
  return { queue, jobs: await queue.getWaiting() };
}

test("a task that was changed, given another's id or sent twice is not run", async () => {
  const cluster = await Cluster.forTest();
  const runs = join(folderWith(), "runs");
  const sc = cluster.context();
  const record = (n: number) => appendFileSync(runs, `partition ${n}, attempt ${TaskContext.get()?.attemptNumber()}\n`);
  const done = sc.range(0, 2, 1, 2).foreach(record);
  const { queue, jobs } = await waitingTasks(cluster.client(), 2);
  const [changed, intact] = jobs.sort((a, b) => a.id!.localeCompare(b.id!));
  const bytes = Buffer.from(changed.data, "base64");
  bytes[40] ^= 1;
  await changed.updateData(bytes.toString("base64"));
  await queue.add("task", intact.data, { jobId: "another-id" });
  await queue.add("task", { not: "sealed" });
  const executor = await cluster.addExecutor();
  await done;
  await queue.add("task", intact.data, { jobId: intact.id });
  await sc.range(2).count();
  expect(readFileSync(runs, "utf8")).toBe("partition 1, attempt 0\npartition 0, attempt 1\n");
  expect(executor.log.match(/its signature is wrong/g)).toHaveLength(3);
});

test("Redis and storage hold no secret in the clear, a forged result is ignored, and swapped code is refused", async () => {
  const cluster = await Cluster.forTest();
  const redis = cluster.client();
  const sc = cluster.context({ "spark.hadoop.fs.s3a.secret.key": "the-s3-key" });
  const warnings: string[] = [];
  sc.addSparkListener({ onWarning: ({ message }) => warnings.push(message) });
  const password = "the-database-password";
  const broadcast = sc.broadcast(password);
  const result = sc
    .parallelize([password], 1)
    .map((text) => text + password + broadcast.value)
    .collect();
  const { queue, jobs } = await waitingTasks(redis, 1);
  const { prefix } = queue.opts;
  const [broadcastFile, stageFile] = filesIn(cluster.storage);
  const texts = [jobs[0].data, ...(await redis.hvals(`${prefix}:applications`))];
  const stored = [
    ...texts.map((text) => Buffer.from(text, "base64")),
    ...[broadcastFile, stageFile].map((file) => readFileSync(file)),
  ];
  expect(stored).toHaveLength(4);
  expect(stored.join()).not.toMatch(new RegExp(`${password}|the-s3-key|${SECRET}|${REDIS_PASSWORD}`));
  expect(JSON.stringify([sc.master, ...sc.getConf()])).not.toContain(REDIS_PASSWORD);

  await redis.xadd(`${prefix}:${sc.applicationId}:events`, "*", "event", "reply", "sealed", jobs[0].data);
  await until(() => warnings.join().includes("a result with a wrong signature was ignored"));
  cpSync(broadcastFile, stageFile);
  await Promise.all([expect(result).rejects.toMatchObject({ code: "AUTHENTICATION_FAILED" }), cluster.addExecutor()]);
});

test("a shuffle file that was changed so as to keep its CRC is computed again, not decoded", async () => {
  const cluster = await Cluster.forTest();
  await cluster.addExecutor();
  const sc = cluster.context();
  const failures: unknown[] = [];
  sc.addSparkListener({ onTaskEnd: ({ failure }) => failure && failures.push(failure.code) });
  const shuffled = sc.parallelize(["a record in a file"], 1).repartition(1);
  await shuffled.count();
  const file = filesIn(cluster.storage).find((path) => path.includes("map-"))!;
  const bytes = readFileSync(file);
  const [before, at] = [crc32(bytes), bytes.indexOf("record")];
  // The polynomial of CRC-32, which is the one change that it cannot see.
  [0x41, 0x06, 0x71, 0xdb, 0x01].forEach((mask, i) => (bytes[at + i] ^= mask));
  expect(crc32(bytes)).toBe(before);
  writeFileSync(file, bytes);
  expect(await shuffled.collect()).toEqual(["a record in a file"]);
  expect(failures).toEqual(["FETCH_FAILED"]);
});

test("executors with another secret or version get no task, and are named", async () => {
  const cluster = await Cluster.forTest();
  const sc = cluster.context();
  const stranger = await cluster.addExecutor({ env: { KINDLING_SECRET: "some other cluster's secret" } });
  await expect(sc.range(2).count()).rejects.toMatchObject({ code: "CLUSTER_SECRET_MISMATCH" });
  stranger.child.kill("SIGKILL");

  const older = folderWith({ "package.json": '{ "type": "module", "version": "0.0.1" }' });
  cpSync(join(ROOT, "dist"), join(older, "dist"), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(older, "node_modules"));
  await cluster.addExecutor({ cli: join(older, "dist/cli.js") });
  const error = () =>
    sc
      .range(2)
      .count()
      .catch((error: Error) => error.message);
  await until(async () => String(await error()).includes(`has Kindling 0.0.1, and the driver ${sc.version}`));
});

test("a wrong password stops a driver and an executor, and is not printed", async () => {
  const cluster = await Cluster.forTest();
  const master = cluster.redis.url.replace(REDIS_PASSWORD, "mistyped");
  const env = { KINDLING_CONF: JSON.stringify({ ...cluster.config, "spark.master": master }) };
  for (const args of [["count.js"], [join(ROOT, "dist/cli.js"), "executor", "--master", master]]) {
    const { code, stderr } = await runNode(args, { cwd: projectWith(COUNT), env });
    expect([code, stderr]).toEqual([1, expect.stringContaining("CLUSTER_ACCESS_DENIED")]);
    expect(stderr).not.toContain("mistyped");
  }
});

test("rediss:// checks the server's certificate, and the password may come from the environment", async () => {
  const cwd = projectWith(COUNT);
  const [key, certificate] = [join(cwd, "key.pem"), join(cwd, "certificate.pem")];
  const subject = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"];
  run("openssl", ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", key, "-out", certificate, ...subject]);
  const port = await freePort();
  const lines = [`tls-port ${port}`, `tls-key-file ${key}`, `tls-cert-file ${certificate}`, "tls-auth-clients no"];
  const cluster = await Cluster.forTest({ ...(await startRedis({ lines })), url: `rediss://127.0.0.1:${port}/2` });
  const untrusting = { ...cluster.env, KINDLING_REDIS_PASSWORD: REDIS_PASSWORD };
  const env = { ...untrusting, NODE_EXTRA_CA_CERTS: certificate };
  await cluster.addExecutor({ env });
  expect(await runNode(["count.js"], { cwd, env })).toEqual({ code: 0, stdout: "7\n", stderr: "" });
  expect((await runNode(["count.js"], { cwd, env: untrusting })).stderr).toMatch(/Cannot use rediss:.*certificate/);
});
