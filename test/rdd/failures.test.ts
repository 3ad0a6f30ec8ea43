import { existsSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { KindlingError, TaskContext } from "kindling";
import { describe, expect, test } from "vitest";
import { contextWithFolder, filesUnder, useContext } from "../support/context.js";
import { folderWith } from "../support/folders.js";
import { stagesOf } from "../support/stages.js";

const sc = useContext({ "spark.executor.memory": "200m" });
const attempt = () => TaskContext.get()!.attemptNumber();
const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);
const spin = () => {
  for (;;);
};

describe("a task that fails", () => {
  test("reports its own message, the user's line, the input file and the partition", async () => {
    const folder = folderWith({ "a.txt": "1\n", "b.txt": "oops\n" });
    const parse = (line: string) => {
      if (line === "oops") throw new RangeError(`bad line ${line}`);
    };
    const error = await sc
      .textFile(folder, 2)
      .map(parse)
      .count()
      .catch((error) => error);
    expect(error).toBeInstanceOf(KindlingError);
    expect(error.message).toMatch(
      /^RangeError: bad line oops\n {2}thrown at \S*failures.test.ts:\d+:\d+\n.*b\.txt\n.*partition 1 .*4 attempts$/,
    );
    expect(error).toMatchObject({ code: "TASK_FAILED", cause: { name: "RangeError", message: "bad line oops" } });
  });

  test.each([
    ["throws", () => JSON.parse("{")],
    ["exits", () => process.exit(1)],
    ["throws later", () => (setImmediate(() => JSON.parse("{")), new Promise(() => undefined))],
  ])("is retried when it %s, and counted once", async (_, fail) => {
    const seen = sc.accumulator(0);
    await sc.range(0, 10, 1, 2).foreach((x) => (seen.add(1), x === 8 && attempt() < 3 && fail()));
    expect(seen.value).toBe(10);
  });

  test.each([
    ["objects", (hoard: unknown[]) => hoard.push({ filler: Array.from({ length: 100 }, Math.random) })],
    ["numbers", (hoard: unknown[]) => hoard.push(0.5)],
  ])("by hoarding %s without end names memory and the partition, and the next job runs", async (_, grow) => {
    const { sc: own } = contextWithFolder({ "spark.executor.memory": "200m", "spark.task.maxFailures": 2 });
    const greedy = own.range(0, 2, 1, 2).map((x) => {
      for (const hoard: unknown[] = []; x === 1;) grow(hoard);
    });
    await expect(greedy.count()).rejects.toMatchObject({
      code: "OUT_OF_MEMORY",
      message: expect.stringMatching(/memory[^]*partition 1/),
    });
    expect(await own.range(5).count()).toBe(5);
  });

  test("stops its stage's other tasks", async () => {
    await expect(
      sc
        .range(0, 2, 1, 2)
        .map((x) => (x === 0 ? spin() : JSON.parse("{")))
        .count(),
    ).rejects.toThrow(/JSON/);
  });

  test("commits one attempt of each part file", async () => {
    const out = join(folderWith(), "out");
    await sc
      .range(0, 50_000, 1, 2)
      .map((x) => (x === 49_000 && attempt() === 0 ? process.exit(1) : x))
      .saveAsTextFile(out);
    expect(await sc.textFile(out).map(Number).collect()).toEqual(upTo(50_000));
    expect(filesUnder(out)).toHaveLength(3);
  });
});

describe("a shuffle file", () => {
  test.each([
    ["is deleted", (path: string) => rmSync(path)],
    ["is cut off", (path: string) => truncateSync(path, 20)],
    ["has bytes changed", (path: string) => writeFileSync(path, "XXXX", { flag: "r+" })],
  ])("that %s is written again by its map task alone", async (_, damage) => {
    const { sc: own, folder } = contextWithFolder();
    const mapped = own.accumulator(0);
    const shuffled = own
      .range(0, 400, 1, 4)
      .map((x) => (mapped.add(1), x))
      .repartition(1);
    const before = await shuffled.collect();
    damage(filesUnder(folder, "map-2-")[0]);
    expect(await stagesOf(own, async () => expect(await shuffled.collect()).toEqual(before))).toEqual([1, 1, 1]);
    expect(mapped.value).toBe(400);
  });

  test("is recomputed through several stages when all are gone, even if the user's code swallows the error", async () => {
    const { sc: own, folder } = contextWithFolder();
    const swallowing = own
      .range(0, 100, 1, 9)
      .repartition(7)
      .distinct(5)
      .repartition(3)
      .mapPartitions((xs) => {
        try {
          return [...xs];
        } catch {
          return [];
        }
      });
    await swallowing.count();
    for (const file of filesUnder(folder)) rmSync(file);
    expect(await swallowing.sum()).toBe(4950);
  });

  test("that comes out differently the second time makes its readers start again", async () => {
    const { sc: own, folder } = contextWithFolder();
    const marker = join(folderWith(), "lost");
    const scattered = own
      .range(0, 2000, 1, 2)
      .keyBy(() => Math.random())
      .partitionBy(8)
      .values();
    await scattered.count();
    const [victim] = filesUnder(folder, "map-0-");
    const sabotaged = scattered.mapPartitionsWithIndex((index, xs) => {
      if (index === 5 && !existsSync(marker)) [writeFileSync(marker, ""), rmSync(victim)].join();
      return xs;
    });
    expect((await sabotaged.collect()).sort((a, b) => a - b)).toEqual(upTo(2000));
    expect(existsSync(marker)).toBe(true);
  });
});

describe("cancellation", () => {
  test("a signal stops an endless task, and the pool goes on", async () => {
    const controller = new AbortController();
    const listener = { onTaskStart: () => void sleep(50).then(() => controller.abort()) };
    sc.addSparkListener(listener);
    await expect(sc.range(2).map(spin).repartition(2).count(controller)).rejects.toMatchObject({
      code: "SPARK_JOB_CANCELLED",
    });
    sc.removeSparkListener(listener);
    await expect(sc.range(2).collect(controller)).rejects.toMatchObject({ code: "SPARK_JOB_CANCELLED" });
    expect(await sc.range(2).count()).toBe(2);
  });

  test("does not fail another action that shares the shuffle", async () => {
    const shared = sc
      .range(0, 4, 1, 4)
      .mapAsync((x) => sleep(100, x))
      .repartition(2);
    const results = await Promise.allSettled([shared.count({ signal: AbortSignal.timeout(50) }), shared.sum()]);
    expect(results).toMatchObject([{ status: "rejected" }, { value: 6 }]);
  });

  test("a short action is not kept waiting behind a long one", async () => {
    const long = sc
      .range(0, 10_000, 1, 10_000)
      .mapAsync((x) => sleep(20, x))
      .count()
      .catch((error) => error.code);
    expect(await sc.range(3).count()).toBe(3);
    sc.cancelAllJobs();
    expect(await long).toBe("SPARK_JOB_CANCELLED");
  });

  test("stop cancels running jobs, refuses new ones and removes the files", async () => {
    const { sc: own, folder } = contextWithFolder();
    await own.range(10).repartition(2).count();
    const running = own
      .range(1)
      .map(spin)
      .count()
      .catch((error) => error.code);
    await sleep(50);
    await own.stop();
    expect([await running, filesUnder(folder)]).toEqual(["SPARK_JOB_CANCELLED", []]);
    await expect(own.range(1).count()).rejects.toMatchObject({ code: "CONTEXT_STOPPED" });
  });
});

test("speculation finishes a stage whose task hangs", async () => {
  const { sc: own } = contextWithFolder({ "spark.speculation": true, "spark.speculation.quantile": 0.5 });
  const seen = own.accumulator(0);
  await own.range(0, 6, 1, 6).foreach((x) => (seen.add(1), x === 2 && attempt() === 0 && spin()));
  expect(seen.value).toBe(6);
});

test.each([1, 50])("a result past spark.driver.maxResultSize is refused, from %d partitions", async (partitions) => {
  const { sc: own } = contextWithFolder({ "spark.driver.maxResultSize": "100k" });
  const large = own.range(0, 50_000, 1, partitions).map((x) => `record ${x}`);
  await expect(large.collect()).rejects.toMatchObject({ code: "RESULT_TOO_LARGE" });
  let streamed = 0;
  for await (const record of large) streamed += Number(record !== "");
  expect(streamed).toBe(50_000);
});

describe("a lineage of 10,000 steps", () => {
  const repeat = <T>(start: T, step: (value: T) => T, times = 10_000) => upTo(times).reduce(step, start);
  const one = () => sc.parallelize([0], 1);

  test("of maps", async () => {
    const rdd = repeat(one(), (rdd) => rdd.map((x) => x + 1));
    expect([await rdd.first(), (await rdd.toDebugString()).split("\n").length]).toEqual([10_000, 10_001]);
  });

  test("of generators", async () => {
    function* increment(xs: Iterable<number>) {
      for (const x of xs) yield x + 1;
    }
    expect(await repeat(one(), (rdd) => rdd.mapPartitions(increment)).collect()).toEqual([10_000]);
  });

  test("of unions", async () => {
    const single = one();
    expect(
      await repeat(single, (rdd) => rdd.union(single))
        .coalesce(4)
        .count(),
    ).toBe(10_001);
  });

  test("with a shuffle in every ten", async () => {
    const tenSteps = (rdd: ReturnType<typeof one>) => repeat(rdd, (rdd) => rdd.map((x) => x + 1), 9).repartition(1);
    expect(await repeat(one(), tenSteps, 1000).collect()).toEqual([9000]);
  });
});
