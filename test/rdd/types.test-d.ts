import { type RDD, SparkContext } from "kindling";
import { expectTypeOf } from "vitest";

const sc = new SparkContext();
const words = sc.textFile("book.txt");
const pairs = words.map((word) => [word, 1]);

expectTypeOf(pairs.reduceByKey((a, b) => a + b)).toEqualTypeOf<RDD<[string, number]>>();
expectTypeOf(words.flatMap((line) => line.split(" ").map((word) => [word, 1])).groupByKey()).toEqualTypeOf<
  RDD<[string, number[]]>
>();
expectTypeOf(pairs.leftOuterJoin(sc.parallelize([["a", true]]))).toEqualTypeOf<
  RDD<[string, [number, boolean | null]]>
>();
expectTypeOf(words.mapAsync(async (word) => word.length).sum()).toEqualTypeOf<Promise<number>>();
expectTypeOf(sc.parallelize([1, null]).filter((x) => x !== null)).toEqualTypeOf<RDD<number>>();

// @ts-expect-error Strings are not pairs.
words.reduceByKey((a) => a);
// @ts-expect-error Strings are not numbers.
words.sum();
// @ts-expect-error The keys are of different types.
pairs.join(sc.parallelize([[1, 2]]));
// @ts-expect-error The function must give a value of the same type.
pairs.reduceByKey((a, b) => `${a}${b}`);

const sumsAndCounts = pairs.mapValues((n) => [n, 1]);
expectTypeOf(sumsAndCounts.reduceByKey((a, b) => [a[0] + b[0], a[1] + b[1]])).toEqualTypeOf<
  RDD<[string, [number, number]]>
>();
sumsAndCounts.foldByKey([0, 0], (a, b) => [a[0] + b[0], a[1] + b[1]]);
pairs.combineByKey(
  (n) => [n, 1],
  ([sum, count], n) => [sum + n, count + 1],
  (a, b) => [a[0] + b[0], a[1] + b[1]],
);
