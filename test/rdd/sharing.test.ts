import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type SparkContext, StorageLevel } from "kindling";
import { describe, expect, test } from "vitest";
import { contextWithFolder, filesUnder, useContext } from "../support/context.js";
import { folderWith } from "../support/folders.js";

const sc = useContext();

/** An RDD that counts how many of its records have been computed. */
function counted(context: SparkContext, count: number, partitions: number) {
  const computed = context.accumulator(0);
  return {
    computed,
    rdd: context.range(0, count, 1, partitions).map((id) => (computed.add(1), { id, text: `record ${id} `.repeat(5) })),
  };
}

describe("broadcast", () => {
  test("is copied when made, and serves many jobs", async () => {
    const table = new Map([[1, "one"]]);
    const names = sc.broadcast(table);
    table.set(0, "added later");
    for (let job = 0; job < 2; job++)
      expect(
        await sc
          .range(2)
          .map((x) => names.value.get(x))
          .collect(),
      ).toEqual([undefined, "one"]);
  });

  test("its instances can be shuffled by a later stage", async () => {
    class Rate {
      constructor(public percent: number) {}
      of(amount: number) {
        return (amount * this.percent) / 100;
      }
    }
    const rates = sc.broadcast([new Rate(50)]);
    expect(
      await sc
        .range(1)
        .map((i) => rates.value[i])
        .repartition(3)
        .map((rate) => rate.of(8))
        .collect(),
    ).toEqual([4]);
  });

  test("one that is destroyed, or cannot travel, fails its job on the driver", async () => {
    const gone = sc.broadcast(1);
    gone.destroy();
    await expect(
      sc
        .range(1)
        .map(() => gone.value)
        .count(),
    ).rejects.toThrow(/destroyed/);
    const promise = sc.broadcast({ pending: Promise.resolve() });
    await expect(
      sc
        .range(1)
        .map(() => typeof promise.value)
        .count(),
    ).rejects.toThrow(/pending/);
  });
});

describe("accumulators", () => {
  test("sums, bigints and custom rules", async () => {
    const [sum, big] = [sc.accumulator(10), sc.accumulator(2n ** 60n)];
    const digits = sc.accumulator(new Set<number>(), {
      zero: () => new Set<number>(),
      addAccumulator: (set, digit: number) => set.add(digit),
      addInPlace: (a, b) => new Set([...a, ...b]),
    });
    await sc.range(0, 100, 1, 7).foreach((x) => (sum.add(x), big.add(1n), digits.add(x % 3)));
    expect([sum.value, big.value, digits.value]).toEqual([4960, 2n ** 60n + 100n, new Set([0, 1, 2])]);
    sum.reset();
    expect(sum.value).toBe(0);
  });

  test("a task cannot read one", async () => {
    const total = sc.accumulator(0);
    await expect(
      sc
        .range(1)
        .map(() => total.value)
        .count(),
    ).rejects.toMatchObject({ code: "VALUE_NOT_ACCESSIBLE" });
  });
});

describe("persist", () => {
  test.each(["MEMORY_ONLY", "MEMORY_AND_DISK", "DISK_ONLY"] as const)(
    "%s computes once, whatever later functions change",
    async (level) => {
      const { rdd, computed } = counted(sc, 10, 1);
      rdd.persist(StorageLevel[level]);
      await rdd.foreach((record) => (record.id = -1));
      expect([await rdd.map(({ id }) => id).sum(), computed.value]).toEqual([45, 10]);
      await rdd.unpersist().count();
      expect(computed.value).toBe(20);
    },
  );

  test("past the budget, partitions are dropped or go to disk", async () => {
    const { sc: small } = contextWithFolder({ "spark.executor.memory": "200k" });
    const inMemory = new Map<string, number>();
    small.addSparkListener({
      onBlockUpdated: (block) => inMemory.set(`${block.stepId} ${block.partitionId}`, block.memoryBytes),
    });
    const recomputed = [];
    for (const level of [StorageLevel.MEMORY_ONLY, StorageLevel.MEMORY_AND_DISK]) {
      const { rdd, computed } = counted(small, 10_000, 40);
      rdd.persist(level);
      expect([await rdd.count(), await rdd.count()]).toEqual([10_000, 10_000]);
      expect([...inMemory.values()].reduce((a, b) => a + b)).toBeLessThan(2 * 200 * 1024);
      recomputed.push(computed.value - 10_000);
    }
    expect(recomputed[0]).toBeGreaterThan(0);
    expect(recomputed[0]).toBeLessThan(10_000);
    expect(recomputed[1]).toBe(0);
  });

  test("a cached partition that is lost or damaged is computed again", async () => {
    const { sc: own, folder } = contextWithFolder();
    const { rdd, computed } = counted(own, 30, 3);
    await rdd.persist(StorageLevel.DISK_ONLY).count();
    const [lost, damaged] = filesUnder(folder, "cache");
    rmSync(lost);
    writeFileSync(damaged, "XX", { flag: "r+" });
    expect([await rdd.map(({ id }) => id).sum(), computed.value]).toEqual([435, 50]);
  });
});

describe("checkpoint", () => {
  test("saves the RDD once, and cuts its lineage", async () => {
    const { sc: own } = contextWithFolder();
    const { rdd, computed } = counted(own, 6, 2);
    expect(() => rdd.checkpoint()).toThrow(/setCheckpointDir/);
    own.setCheckpointDir(folderWith());
    rdd.checkpoint();
    expect([await rdd.count(), await rdd.count(), computed.value, rdd.isCheckpointed()]).toEqual([6, 6, 6, true]);
    expect(await rdd.toDebugString()).toMatch(/^\(2\) ReliableCheckpointRDD\[\d+\] at map at \S+$/);
    const [file] = readdirSync(rdd.getCheckpointFile()!);
    rmSync(join(rdd.getCheckpointFile()!, file));
    await expect(rdd.count()).rejects.toThrow(file);
  });

  test("localCheckpoint needs no folder", async () => {
    const random = sc
      .range(5)
      .map(() => Math.random())
      .localCheckpoint();
    expect(await random.collect()).toEqual(await random.collect());
  });
});
