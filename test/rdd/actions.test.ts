import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { useContext } from "../support/context.js";
import { folderWith } from "../support/folders.js";
import { stagesOf } from "../support/stages.js";

const sc = useContext();
const numbers = (count: number, partitions = 3) => sc.range(0, count, 1, partitions);
const concat = (a: string, b: string) => a + b;

test("take and first read few partitions", async () => {
  expect(await stagesOf(sc, () => numbers(1000, 50).take(3))).toEqual([1]);
  expect(
    await numbers(1000, 50)
      .filter((x) => x > 900)
      .take(2),
  ).toEqual([901, 902]);
  expect(await numbers(2, 9).take(5)).toEqual([0, 1]);
  expect(await sc.parallelize([undefined]).first()).toBeUndefined();
  expect([await numbers(0).isEmpty(), await numbers(1).isEmpty()]).toEqual([true, false]);
});

test.each(["first", "min", "max"] as const)("%s of nothing is an error", async (action) => {
  await expect(numbers(0)[action]()).rejects.toMatchObject({ code: "EMPTY_COLLECTION" });
});

test("folds keep the order of the elements, in a tree too", async () => {
  const letters = sc.parallelize("abcdefghijklmnopqrstuvwxyz", 30);
  expect(await letters.reduce(concat)).toBe("abcdefghijklmnopqrstuvwxyz");
  expect(await letters.treeReduce(concat, 3)).toBe("abcdefghijklmnopqrstuvwxyz");
  expect(await letters.treeAggregate("", concat, concat)).toBe("abcdefghijklmnopqrstuvwxyz");
  expect(await stagesOf(sc, () => letters.treeReduce(concat))).toEqual([30, 5]);
  await expect(numbers(0).reduce(Math.max)).rejects.toMatchObject({ code: "EMPTY_COLLECTION" });
});

test("the zero is used once for each partition and once more, and is never changed", async () => {
  expect(await numbers(4, 2).fold(100, (a, b) => a + b)).toBe(306);
  const zero: number[] = [];
  const all = await numbers(6, 6).aggregate(
    zero,
    (list, x) => (list.push(x), list),
    (a, b) => (a.push(...b), a),
  );
  expect([all, zero]).toEqual([[0, 1, 2, 3, 4, 5], []]);
});

test("top, takeOrdered, min and max", async () => {
  const rdd = sc.parallelize([10, 9, 100, -3, 9], 2);
  expect(await rdd.top(2)).toEqual([100, 10]);
  expect(await rdd.takeOrdered(3)).toEqual([-3, 9, 9]);
  expect(await rdd.takeOrdered(1, (a, b) => b - a)).toEqual([100]);
  expect([await rdd.min(), await rdd.max(), await rdd.top(0)]).toEqual([-3, 100, []]);
});

test("statistics", async () => {
  const rdd = sc.parallelize([2, 4, 4, 4, 5, 5, 7, 9], 11);
  expect(await rdd.stats()).toMatchObject({
    count: 8,
    sum: 40,
    mean: 5,
    min: 2,
    max: 9,
    stdev: expect.closeTo(2),
    sampleVariance: expect.closeTo(32 / 7),
  });
  expect([await rdd.sum(), await rdd.mean(), await rdd.variance()]).toEqual([40, 5, expect.closeTo(4)]);
  expect(await rdd.histogram(2)).toEqual([
    [2, 5.5, 9],
    [6, 2],
  ]);
  expect(await rdd.histogram([4, 5, 7])).toEqual([
    [4, 5, 7],
    [3, 3],
  ]);
  expect([await numbers(0).sum(), await numbers(0).mean()]).toEqual([0, NaN]);
  await expect(sc.parallelize<number>(["1" as never]).sum()).rejects.toMatchObject({ code: "NOT_A_NUMBER" });
});

test("counts by value, exactly and approximately", async () => {
  expect(await sc.parallelize("abab!").countByValue()).toEqual(
    new Map([
      ["a", 2],
      ["b", 2],
      ["!", 1],
    ]),
  );
  for (const distinct of [10, 3000, 200_000]) {
    const estimate = await numbers(400_000)
      .map((x) => `user ${x % distinct}`)
      .countApproxDistinct(0.02);
    expect(estimate / distinct).toBeCloseTo(1, 1);
  }
});

describe("for await", () => {
  test("gives every element in order, and its loop may run actions", async () => {
    const seen = [];
    for await (const x of numbers(7, 5)) seen.push(await numbers(x).count());
    expect(seen).toEqual([0, 1, 2, 3, 4, 5, 6]);
  });

  test("computes only a few partitions ahead of the loop", async () => {
    const stages = await stagesOf(sc, async () => {
      for await (const x of numbers(100, 100)) if (x === 1) break;
    });
    expect(stages.reduce((a, b) => a + b)).toBeLessThan(10);
  });

  test("throws a task's error where the loop reaches it", async () => {
    const seen: number[] = [];
    const loop = async () => {
      for await (const x of numbers(40, 40).map((x) => (x < 39 ? x : JSON.parse("{")))) seen.push(x);
    };
    await expect(loop()).rejects.toThrow(/JSON/);
    expect(seen.length).toBeGreaterThan(30);
  });
});

describe("saveAsTextFile", () => {
  const parts = (folder: string) =>
    readdirSync(folder)
      .sort()
      .map((name) => [name, readFileSync(join(folder, name), "utf8")]);

  test("writes a part for each partition, and objects as JSON", async () => {
    const out = join(folderWith(), "out");
    await sc.parallelize(["a", ["b", 1], null, { id: 2n }], 2).saveAsTextFile(out);
    expect(parts(out)).toEqual([
      ["_SUCCESS", ""],
      ["part-00000", "a\nb,1\n"],
      ["part-00001", 'null\n{"id":"2"}\n'],
    ]);
  });

  test("follows the save mode", async () => {
    const out = join(folderWith(), "out");
    const save = (word: string, mode?: string) => sc.parallelize([word], 1).saveAsTextFile(out, { mode });
    await save("first");
    await expect(save("refused")).rejects.toThrow(out);
    await save("ignored", "ignore");
    await save("second", "append");
    expect((await sc.textFile(out).collect()).sort()).toEqual(["first", "second"]);
    await sc
      .textFile(out)
      .filter((line) => line !== "first")
      .saveAsTextFile(out, { mode: "overwrite", compression: "gzip" });
    expect(await sc.textFile(out).collect()).toEqual(["second"]);
  });

  test("a failed job leaves the earlier output whole", async () => {
    const out = join(folderWith(), "out");
    await numbers(2, 1).saveAsTextFile(out);
    const failing = numbers(9).map((x) => (x < 8 ? x : JSON.parse("{")));
    await expect(failing.saveAsTextFile(out, { mode: "overwrite" })).rejects.toThrow(/JSON/);
    expect(parts(out)).toEqual([
      ["_SUCCESS", ""],
      ["part-00000", "0\n1\n"],
    ]);
  });
});
