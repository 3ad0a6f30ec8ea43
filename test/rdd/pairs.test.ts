import { Decimal, HashPartitioner, RangePartitioner } from "kindling";
import { describe, expect, test } from "vitest";
import { useContext } from "../support/context.js";
import { stagesOf } from "../support/stages.js";

const sc = useContext();
const add = (a: number, b: number) => a + b;
const left = () =>
  sc.parallelize(
    [
      ["a", 1],
      ["b", 2],
      ["a", 3],
    ],
    2,
  );
const right = () =>
  sc.parallelize(
    [
      ["a", "x"],
      ["c", "y"],
    ],
    3,
  );

class Cat {
  constructor(
    public name: string,
    public age: number,
  ) {}
  describe() {
    return `${this.name} is ${this.age}`;
  }
}

describe("keys", () => {
  test("arrays compare by structure, and 1 is not '1'", async () => {
    const pairs = sc.parallelize<[unknown, number]>(
      [
        [["a", 1], 2],
        [["a", 1], 3],
        [["a", "1"], 10],
      ],
      3,
    );
    expect(await pairs.reduceByKey(add).sortByKey().collect()).toEqual([
      [["a", 1], 5],
      [["a", "1"], 10],
    ]);
  });

  test.each([
    [{ x: 1, y: 2 }, { y: 2, x: 1 }, 1],
    [NaN, NaN, 1],
    [0, -0, 1],
    [2 ** 40, 2n ** 40n, 1],
    [2n ** 53n, 2n ** 53n + 1n, 2],
    [new Date(5), new Date(5), 1],
    [new Date(5), 5, 2],
    [new Set([1, 2]), new Set([2, 1]), 1],
    [new Map([["a", 1]]), new Map([["a", 2]]), 2],
    [Buffer.from("ab"), new Uint8Array([97, 98]), 1],
    [new Cat("Miso", 2), new Cat("Miso", 2), 1],
    [new Cat("Miso", 2), { name: "Miso", age: 2 }, 2],
    [null, undefined, 2],
    ["__proto__", "constructor", 2],
  ])("%o and %o are %d keys", async (a, b, count) => {
    expect(await sc.parallelize([a, b], 2).distinct(5).count()).toBe(count);
  });

  test("have one order across types", async () => {
    const keys = [
      undefined,
      null,
      false,
      true,
      -Infinity,
      -1,
      2n,
      2.5,
      NaN,
      "",
      "B",
      "a",
      [],
      [1],
      [1, 0],
      [2],
      new Date(0),
      { a: 1 },
    ];
    expect(
      await sc
        .parallelize(keys.toReversed(), 3)
        .sortBy((key) => key)
        .collect(),
    ).toEqual(keys);
  });

  test("decimals are ordered by value", async () => {
    const decimals = ["-1", "9.25", "10.5", "100"].map((text) => Decimal.parse(text));
    expect(
      (
        await sc
          .parallelize(decimals.toReversed())
          .sortBy((key) => key)
          .collect()
      ).join(),
    ).toBe("-1,9.25,10.5,100");
  });

  test("a record that is no pair, and a key that is no data, are errors", async () => {
    await expect(
      sc
        .parallelize<never>(["ab" as never])
        .groupByKey()
        .count(),
    ).rejects.toMatchObject({ code: "NOT_A_PAIR" });
    await expect(
      sc
        .range(1)
        .groupBy(() => Math.max)
        .count(),
    ).rejects.toMatchObject({ code: "INVALID_KEY" });
  });

  test("instances keep their methods through shuffles, the cache and collect", async () => {
    const made = sc.range(2).map((age) => new Cat("Olive", age));
    const cats = made
      .union(sc.parallelize([new Cat("Miso", 9)]))
      .repartition(2)
      .cache()
      .sortBy((cat) => cat.age);
    expect(await cats.map((cat) => cat.describe()).collect()).toEqual(["Olive is 0", "Olive is 1", "Miso is 9"]);
    expect(await cats.first()).toBeInstanceOf(Cat);
  });
});

describe("by key", () => {
  test("each key gets its own copy of the zero", async () => {
    const lists = left().aggregateByKey(
      [] as number[],
      (list, x) => (list.push(x), list),
      (a, b) => a.concat(b),
    );
    expect(await lists.sortByKey().collect()).toEqual([
      ["a", [1, 3]],
      ["b", [2]],
    ]);
  });

  test("foldByKey, combineByKey and flatMapValues", async () => {
    expect(await left().foldByKey(0, add).collectAsMap()).toEqual(
      new Map([
        ["a", 4],
        ["b", 2],
      ]),
    );
    const joined = left().combineByKey(
      String,
      (text, x) => text + x,
      (a, b) => `${a}|${b}`,
    );
    expect(await joined.sortByKey().values().collect()).toEqual(["1|3", "2"]);
    expect(
      await right()
        .flatMapValues((v) => [v, v])
        .keys()
        .collect(),
    ).toEqual(["a", "a", "c", "c"]);
  });

  test.each([
    [
      "join",
      [
        ["a", [1, "x"]],
        ["a", [3, "x"]],
      ],
    ],
    [
      "leftOuterJoin",
      [
        ["a", [1, "x"]],
        ["a", [3, "x"]],
        ["b", [2, null]],
      ],
    ],
    [
      "rightOuterJoin",
      [
        ["a", [1, "x"]],
        ["a", [3, "x"]],
        ["c", [null, "y"]],
      ],
    ],
    [
      "fullOuterJoin",
      [
        ["a", [1, "x"]],
        ["a", [3, "x"]],
        ["b", [2, null]],
        ["c", [null, "y"]],
      ],
    ],
    ["subtractByKey", [["b", 2]]],
    [
      "cogroup",
      [
        ["a", [[1, 3], ["x"]]],
        ["b", [[2], []]],
        ["c", [[], ["y"]]],
      ],
    ],
  ])("%s", async (method, expected) => {
    expect(await left()[method as "join"](right()).sortByKey().collect()).toEqual(expected);
  });

  test("cogroup takes several RDDs", async () => {
    expect(await left().cogroup(right(), left(), 2).lookup("b")).toEqual([[[2], [], [2]]]);
  });

  test("countByKey and collectAsMap tell keys by structure", async () => {
    const pairs = sc.parallelize([
      [[1], "a"],
      [[1], "b"],
    ]);
    expect([...(await pairs.countByKey())]).toEqual([[[1], 2]]);
    expect([...(await pairs.collectAsMap())]).toEqual([[[1], "b"]]);
  });
});

describe("partitioners", () => {
  const keyed = () => sc.range(0, 6, 1, 2).keyBy((x) => 5 - x);

  test("hash, range and custom", async () => {
    const byParity = { numPartitions: 2, getPartition: (key: number) => 1 - (key % 2) };
    expect(await keyed().partitionBy(new HashPartitioner(3)).keys().glom().collect()).toEqual([
      [3, 0],
      [4, 1],
      [5, 2],
    ]);
    expect(await keyed().partitionBy(new RangePartitioner(2, keyed())).keys().glom().collect()).toEqual([
      [2, 1, 0],
      [5, 4, 3],
    ]);
    expect(await keyed().repartitionAndSortWithinPartitions(byParity).keys().glom().collect()).toEqual([
      [1, 3, 5],
      [0, 2, 4],
    ]);
  });

  test("a partition out of range is an error", async () => {
    const wrong = keyed().partitionBy({ numPartitions: 2, getPartition: () => 2 });
    await expect(wrong.count()).rejects.toMatchObject({ code: "INVALID_PARTITION" });
  });

  test("sortByKey takes a direction and an order", async () => {
    const words = sc.parallelize(["b", "C", "a"]).keyBy((word) => word);
    expect(await words.sortByKey(false).keys().collect()).toEqual(["b", "a", "C"]);
    expect(
      await words
        .sortByKey(true, 2, (a, b) => a.localeCompare(b))
        .keys()
        .collect(),
    ).toEqual(["a", "b", "C"]);
  });

  test("co-partitioned inputs and finished shuffles are not shuffled again", async () => {
    const a = keyed().partitionBy(3);
    const b = keyed().reduceByKey(add, 3);
    const joined = a.mapValues(String).filter(Boolean).join(b).groupByKey();
    expect(await stagesOf(sc, () => joined.count())).toEqual([2, 2, 3]);
    expect(await stagesOf(sc, () => joined.count())).toEqual([3]);
    expect(await stagesOf(sc, () => b.lookup(4))).toEqual([1]);
    expect(
      await stagesOf(sc, () =>
        a
          .map((pair) => pair)
          .join(b)
          .count(),
      ),
    ).toEqual([3, 3]);
  });
});

test("a key's values are folded in order, whether they are small, long or one object used again", async () => {
  const folded = await sc
    .parallelize([0], 1)
    .flatMap(function* () {
      const reused = { length: 0 };
      for (let i = 0; i < 30_000; i++) {
        reused.length = i;
        const value = i % 7 === 0 ? reused : "x".repeat(i % 11 === 0 ? 2000 : i % 10);
        yield [`key ${i % 3000}`, value] as [string, { length: number }];
      }
    })
    .aggregateByKey(
      "",
      (all, value) => `${all} ${value.length}`,
      (a, b) => a + b,
    )
    .collectAsMap();
  const expected = new Map<string, string>();
  for (let i = 0; i < 30_000; i++) {
    const key = `key ${i % 3000}`;
    expected.set(key, `${expected.get(key) ?? ""} ${i % 7 === 0 ? i : i % 11 === 0 ? 2000 : i % 10}`);
  }
  expect(folded).toEqual(expected);
});
