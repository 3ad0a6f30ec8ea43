import fc from "fast-check";
import { type RDD, TaskContext } from "kindling";
import { describe, expect, test } from "vitest";
import { useContext } from "../support/context.js";

type Pair = [key: unknown, value: number];
interface Step {
  name: string;
  rdd: (pairs: RDD<Pair>, other: RDD<Pair>, partitions: number) => RDD<Pair>;
  array: (pairs: Pair[], other: Pair[]) => Pair[];
}

const text = (value: unknown) => JSON.stringify(value);
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const valuesOf = (pairs: Pair[], key: unknown) =>
  pairs.filter(([k]) => text(k) === text(key)).map(([, value]) => value);
const unique = <T>(values: T[]) => [...new Map(values.map((value) => [text(value), value])).values()];
const byKey = (pairs: Pair[], fn: (key: unknown) => number) =>
  unique(pairs.map(([key]) => key)).map((key): Pair => [key, fn(key)]);
const sums = (pairs: Pair[]) => byKey(pairs, (key) => sum(valuesOf(pairs, key)));
const same = (pairs: Pair[]) => pairs;
const has = (pairs: Pair[], pair: Pair) => valuesOf(pairs, pair[0]).includes(pair[1]);
const rekey = ([key, value]: Pair): Pair => [value % 3 === 0 ? [value % 5] : key, (value * 7) % 50];
const split = ([key, value]: Pair): Pair[] =>
  value % 3
    ? [
        [key, value],
        [String(value), 1],
      ]
    : [];
const add = (a: number, b: number) => a + b;

const STEPS: Step[] = [
  { name: "map", rdd: (r) => r.map(rekey), array: (a) => a.map(rekey) },
  { name: "filter", rdd: (r) => r.filter(([, v]) => v % 4), array: (a) => a.filter(([, v]) => v % 4) },
  { name: "flatMap", rdd: (r) => r.flatMap(split), array: (a) => a.flatMap(split) },
  { name: "mapPartitions", rdd: (r) => r.mapPartitions((xs) => [...xs].reverse()), array: same },
  { name: "cache", rdd: (r) => r.cache(), array: same },
  { name: "coalesce", rdd: (r, _, n) => r.coalesce(n), array: same },
  { name: "repartition", rdd: (r, _, n) => r.repartition(n), array: same },
  { name: "partitionBy", rdd: (r, _, n) => r.partitionBy(n), array: same },
  { name: "sortByKey", rdd: (r, _, n) => r.sortByKey(n % 2 === 0, n), array: same },
  { name: "randomSplit", rdd: (r) => r.context.union(r.randomSplit([1, 2], 5)), array: same },
  { name: "union", rdd: (r, o) => r.union(o), array: (a, o) => [...a, ...o] },
  { name: "distinct", rdd: (r, _, n) => r.distinct(n), array: unique },
  { name: "reduceByKey", rdd: (r) => r.reduceByKey(add), array: sums },
  { name: "aggregateByKey", rdd: (r, _, n) => r.aggregateByKey(0, add, add, n), array: sums },
  { name: "groupByKey", rdd: (r, _, n) => r.groupByKey(n).mapValues(sum), array: sums },
  { name: "intersection", rdd: (r, o) => r.intersection(o), array: (a, o) => unique(a.filter((pair) => has(o, pair))) },
  { name: "subtract", rdd: (r, o, n) => r.subtract(o, n), array: (a, o) => a.filter((pair) => !has(o, pair)) },
  {
    name: "cogroup",
    rdd: (r, o) => r.cogroup(o).mapValues(([a, b]) => sum(a) + 2 * b.length),
    array: (a, o) => byKey([...a, ...o], (key) => sum(valuesOf(a, key)) + 2 * valuesOf(o, key).length),
  },
  {
    name: "leftOuterJoin",
    rdd: (r, o, n) => r.leftOuterJoin(o, n).mapValues(([a, b]) => a + (b ?? 99)),
    array: (a, o) =>
      a.flatMap(([k, v]) => (valuesOf(o, k).length ? valuesOf(o, k) : [99]).map((w): Pair => [k, v + w])),
  },
];

const key = fc.oneof(
  fc.integer({ min: -5, max: 30 }),
  fc.string({ maxLength: 2 }),
  fc.tuple(fc.nat(2), fc.boolean()),
  fc.constant(null),
);
const pairs = (maxLength: number) => fc.array(fc.tuple<Pair>(key, fc.nat(9)), { maxLength, size: "max" });
const partitions = fc.integer({ min: 1, max: 5 });
const steps = fc.array(fc.record({ step: fc.constantFrom(...STEPS), partitions, faulty: fc.boolean() }), {
  minLength: 1,
  maxLength: 5,
});

/** Fails each task's first attempt, part of the way through. */
function* failOnce(records: Iterable<Pair>) {
  let left = TaskContext.get()!.attemptNumber() === 0 ? 3 : Infinity;
  for (const record of records) {
    if (left-- === 0) throw new Error("injected");
    yield record;
  }
}

describe.each(["1g", "8k"])("with %s of memory", (memory) => {
  const sc = useContext({ "spark.executor.memory": memory });
  let spilled = 0;
  sc.addSparkListener({ onTaskEnd: ({ metrics }) => (spilled += metrics?.spilledBytes ?? 0) });

  test("random pipelines with injected faults agree with arrays", async () => {
    const property = fc.asyncProperty(
      pairs(150),
      pairs(25),
      partitions,
      steps,
      async (data, other, slices, pipeline) => {
        let rdd = sc.parallelize(data, slices);
        let expected = data;
        for (const { step, partitions, faulty } of pipeline) {
          rdd = step.rdd(faulty ? rdd.mapPartitions(failOnce, true) : rdd, sc.parallelize(other, 2), partitions);
          expected = step.array(expected, other);
        }
        expect((await rdd.collect()).map(text).sort()).toEqual(expected.map(text).sort());
      },
    );
    await fc.assert(property, { numRuns: 60 });
    expect(spilled > 0).toBe(memory === "8k");
  });

  test.each([
    ["numbers", fc.oneof(fc.double({ noNaN: true }), fc.integer({ min: -9, max: 9 }))],
    ["similar strings", fc.stringMatching(/^(user-0000)?[ab\0]{0,9}$/)],
    ["any strings", fc.string({ unit: "binary", maxLength: 3 })],
  ])("sorting %s is stable in both directions", async (_, key) => {
    const keys = fc.array<unknown>(key, { minLength: 1500, maxLength: 2000 });
    const property = fc.asyncProperty(
      keys,
      fc.boolean(),
      fc.integer({ min: 1, max: 2 }),
      async (keys, ascending, count) => {
        const data = keys.map((key, position) => [key as number, position] as const);
        const expected = data.toSorted(([a], [b]) => (a === b ? 0 : a < b === ascending ? -1 : 1));
        expect(await sc.parallelize(data, 3).sortByKey(ascending, count).collect()).toEqual(expected);
      },
    );
    await fc.assert(property, { numRuns: 5, endOnFailure: true });
  });
});
