import { readFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { TaskContext } from "kindling";
import { describe, expect, test } from "vitest";
import { useContext } from "../support/context.js";

const sc = useContext();
const numbers = (count: number, partitions = 3) => sc.range(0, count, 1, partitions);
const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);
const sorted = (values: number[]) => values.toSorted((a, b) => a - b);

describe("sources", () => {
  test("parallelize cuts a collection as Spark does", async () => {
    expect(await sc.parallelize(upTo(7), 3).glom().collect()).toEqual([
      [0, 1],
      [2, 3],
      [4, 5, 6],
    ]);
    expect(
      await sc
        .parallelize(new Set(["a"]), 3)
        .glom()
        .collect(),
    ).toEqual([[], [], ["a"]]);
  });

  test("range counts in either direction", async () => {
    expect(await sc.range(3).collect()).toEqual([0, 1, 2]);
    expect(await sc.range(10, 0, -4, 5).collect()).toEqual([10, 6, 2]);
    expect(await sc.range(5, 2).collect()).toEqual([]);
  });

  test("an RDD with no partitions goes through shuffles", async () => {
    expect(
      await sc
        .emptyRDD<number>()
        .keyBy((x) => x)
        .reduceByKey(Math.max)
        .sortByKey()
        .collect(),
    ).toEqual([]);
  });
});

describe("narrow steps", () => {
  test("a callback gets only the element", async () => {
    expect(await sc.parallelize(["10", "10", "10"], 1).map(parseInt).collect()).toEqual([10, 10, 10]);
  });

  test("flatMap takes any iterable, and refuses anything else", async () => {
    expect(
      await numbers(2)
        .flatMap((x) => new Set([x, x, 5]))
        .collect(),
    ).toEqual([0, 5, 1, 5]);
    await expect(
      numbers(2)
        .flatMap(() => undefined as never)
        .count(),
    ).rejects.toMatchObject({ code: "NOT_ITERABLE" });
  });

  test("take stops in the middle of an endless flatMap", async () => {
    const endless = numbers(1, 1).flatMap(function* () {
      for (let i = 0; ; i++) yield i;
    });
    expect(await endless.take(3)).toEqual([0, 1, 2]);
  });

  test("mapPartitions takes plain, generator and async functions", async () => {
    const rdd = numbers(4, 2);
    expect(await rdd.mapPartitions((xs) => [[...xs].length]).collect()).toEqual([2, 2]);
    expect(await rdd.mapPartitions(async (xs) => (await sleep(1), [...xs].reverse())).collect()).toEqual([1, 0, 3, 2]);
    const labelled = rdd.coalesce(1).mapPartitionsWithIndex(async function* (index, xs) {
      for (const x of xs) yield `${index}:${await x}`;
    });
    expect(await labelled.collect()).toEqual(["0:0", "0:1", "0:2", "0:3"]);
  });

  test("a generator's record goes through the next step before the generator resumes", async () => {
    const reusing = numbers(3, 1).mapPartitions(function* (xs) {
      const box = { x: 0 };
      for (box.x of xs) yield box;
    });
    expect(await reusing.map(({ x }) => x).collect()).toEqual([0, 1, 2]);
  });

  test("an async foreach holds back an endless flatMap", async () => {
    const endless = numbers(1, 1).flatMap(function* () {
      for (let i = 0; ; i++) yield i;
    });
    await expect(endless.foreach(async (x) => x < 5000 || JSON.parse("{"))).rejects.toThrow(/JSON/);
  });

  test("union, coalesce and repartition give the partitions that they should", async () => {
    expect(await numbers(2, 2).union(numbers(1, 1)).glom().collect()).toEqual([[0], [1], [0]]);
    expect(await sc.union([numbers(1, 1), numbers(2, 1)]).collect()).toEqual([0, 0, 1]);
    expect(await numbers(6, 6).coalesce(2).glom().collect()).toEqual([
      [0, 1, 2],
      [3, 4, 5],
    ]);
    expect(await numbers(6, 2).coalesce(9).getNumPartitions()).toBe(2);
    const equal = sc.parallelize(Array(12).fill("same"), 1).repartition(4);
    expect(await equal.mapPartitions((xs) => [[...xs].length]).collect()).toEqual([3, 3, 3, 3]);
  });

  test("zips pair by position, and refuse uneven RDDs", async () => {
    const letters = sc.parallelize(["a", "b", "c"], 2);
    expect(await letters.zip(numbers(3, 2)).collect()).toEqual([
      ["a", 0],
      ["b", 1],
      ["c", 2],
    ]);
    expect(await letters.zipWithIndex().values().collect()).toEqual([0, 1, 2]);
    expect(await letters.zipWithUniqueId().values().collect()).toEqual([0, 1, 3]);
    expect(await letters.zipPartitions(numbers(4, 2), (a, b) => [[...a, ...b].join("")]).collect()).toEqual([
      "a01",
      "bc23",
    ]);
    for (const other of [numbers(3, 3), numbers(2, 2), numbers(4, 2)]) {
      await expect(letters.zip(other).collect()).rejects.toMatchObject({ code: "CANNOT_ZIP" });
    }
  });

  test("cartesian pairs everything", async () => {
    const pairs = await numbers(2, 2)
      .cartesian(sc.parallelize(["a", "b"], 2))
      .collect();
    expect(pairs).toEqual([
      [0, "a"],
      [0, "b"],
      [1, "a"],
      [1, "b"],
    ]);
  });
});

describe("sampling", () => {
  test.each([
    [false, 0.25],
    [true, 0.25],
    [true, 2.5],
  ])("sample(%s, %d) is near its fraction, and repeatable", async (replace, fraction) => {
    const sample = await numbers(20_000).sample(replace, fraction, 7).collect();
    expect(sample.length / 20_000 / fraction).toBeCloseTo(1, 1);
    expect(new Set(sample).size < sample.length).toBe(replace);
    expect(await numbers(20_000).sample(replace, fraction, 7).collect()).toEqual(sample);
  });

  test("randomSplit gives each element to one part", async () => {
    const parts = await Promise.all(
      numbers(5000)
        .randomSplit([3, 0, 1])
        .map((part) => part.collect()),
    );
    expect(sorted(parts.flat())).toEqual(upTo(5000));
    expect(parts[1]).toEqual([]);
    expect(parts[0].length).toBeGreaterThan(parts[2].length * 2);
  });

  test("takeSample gives exactly the count", async () => {
    expect(new Set(await numbers(100).takeSample(false, 30, 1)).size).toBe(30);
    expect(sorted(await numbers(5).takeSample(false, 30, 1))).toEqual(upTo(5));
    expect(await numbers(2).takeSample(true, 30, 1)).toHaveLength(30);
    expect(await numbers(0).takeSample(true, 3)).toEqual([]);
  });
});

describe("asynchronous functions", () => {
  test("mapAsync keeps the order and the limit", async () => {
    const state = { running: 0 };
    const seen = numbers(60, 1).mapAsync(
      async (x) => {
        const running = ++state.running;
        await sleep(x % 4);
        state.running--;
        return [x, running];
      },
      { concurrency: 5 },
    );
    expect(await seen.keys().collect()).toEqual(upTo(60));
    expect(await seen.values().max()).toBe(5);
  });

  test("a rejection in mapAsync fails the job with its own error", async () => {
    const reads = sc.parallelize(["/no/such/file"]).mapAsync((path) => readFile(path));
    await expect(reads.count()).rejects.toMatchObject({ cause: { code: "ENOENT" } });
  });

  test("map and filter point an async function to mapAsync", async () => {
    expect(() => numbers(3).map(async (x) => x)).toThrow(/mapAsync/);
    await expect(
      numbers(3)
        .filter(() => Promise.resolve(false))
        .count(),
    ).rejects.toThrow(/mapAsync/);
  });

  test("foreach waits for each call before the next", async () => {
    const order = sc.collectionAccumulator<string>();
    await numbers(2, 1).foreach((x) => (order.add(`start ${x}`), sleep(2).then(() => order.add(`end ${x}`))));
    expect(order.value).toEqual(["start 0", "end 0", "start 1", "end 1"]);
  });

  test("foreachPartition is awaited, and so are completion listeners", async () => {
    const events = sc.collectionAccumulator<unknown>();
    await numbers(4, 2).foreachPartition(async (xs) => {
      TaskContext.get()!.addTaskCompletionListener(() => events.add(`closed ${TaskContext.get()!.partitionId()}`));
      events.add(await sleep(1, [...xs]));
    });
    expect(events.value).toEqual([[0, 1], "closed 0", [2, 3], "closed 1"]);
  });
});

describe("pipe", () => {
  test("passes lines through a program", async () => {
    expect(await sc.parallelize(["a b", "é"], 2).pipe("tr ' ' '_'").collect()).toEqual(["a_b", "é"]);
    expect(await numbers(1, 1).pipe(["sh", "-c", 'printf %s "$WORD"'], { WORD: "$x; y" }).collect()).toEqual(["$x; y"]);
    expect(await numbers(300_000, 1).pipe("head -n 2").collect()).toEqual(["0", "1"]);
  });

  test("reports a program that fails or is missing, and a failure of its input", async () => {
    await expect(numbers(1, 1).pipe(["sh", "-c", "exit 3"]).count()).rejects.toThrow(/status 3/);
    await expect(numbers(1, 1).pipe("no-such-program").count()).rejects.toThrow(/could not be started/);
    await expect(
      numbers(1, 1)
        .map(() => JSON.parse("{"))
        .pipe("cat")
        .count(),
    ).rejects.toThrow(/JSON/);
  });
});

test.each([
  () => numbers(1).repartition(0),
  () => numbers(1).sample(false, 2),
  () => numbers(1).map("x" as never),
  () => numbers(1).union([1] as never),
  () => numbers(1).randomSplit([-1, 2]),
  () => sc.parallelize(5 as never),
  () => sc.range(0, 5, 0),
])("refuses the argument of %s", (call) => {
  expect(call).toThrow(expect.objectContaining({ code: "INVALID_ARGUMENT" }));
});
