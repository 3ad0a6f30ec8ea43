import { expect, test } from "vitest";
import { useContext } from "../support/context.js";

const sc = useContext();
const numbers = sc.parallelize([1, 2, 3]);

test.each<[string, () => unknown]>([
  ["a function of two elements", () => numbers.takeOrdered(2, (x) => -x)],
  ["true or false", () => numbers.sortBy((x) => x, { ascending: false } as never)],
  ["true or false", () => numbers.keyBy(String).sortByKey({ ascending: false } as never)],
  ["one element's key", () => numbers.sortBy(((a: number, b: number) => b - a) as never)],
  ["fold", () => numbers.reduce((a, b) => a + b, 10 as never)],
])("a habit from arrays or PySpark is refused, not misread: %s", async (advice, call) => {
  await expect(async () => call()).rejects.toThrow(advice);
});
