import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { Row } from "kindling";
import { describe, expect, test } from "vitest";
import { useContext } from "../support/context.js";
import { Square } from "./program/shapes.js";

const sc = useContext();

/** Through the driver's encoder, a shuffle, and a worker's encoder. */
function roundTrip<T>(records: T[]): Promise<T[]> {
  return sc.parallelize(records, 1).repartition(1).collect();
}

const text = fc.oneof(fc.string(), fc.string({ unit: "binary" }), fc.constantFrom("\ud800", "\udc00a", "\ufeffa", "é"));
const key = fc.oneof(text, fc.constantFrom("__proto__", "constructor", "toJSON", "hasOwnProperty", "0"));
const leaves: fc.Arbitrary<unknown>[] = [
  text,
  fc.nat(255),
  fc.integer(),
  fc.double(),
  fc.constantFrom(0, -0, NaN, 2 ** 32, null, undefined, true),
  fc.bigInt(),
  fc.date({ noInvalidDate: true }),
  fc.uint8Array(),
  fc.float64Array(),
  fc.nat(9).map((side) => new Square(side)),
];
const objectOf = (entries: [string, unknown][]) => Object.fromEntries(entries);

/** A kind of value: drawing many values of one kind gives the uniform blocks that are written as columns. */
const { kind } = fc.letrec<{ kind: fc.Arbitrary<unknown> }>((tie) => ({
  kind: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...leaves),
    fc.array(tie("kind"), { maxLength: 3 }).map((kinds) => fc.tuple(...kinds)),
    fc
      .array(fc.tuple(key, tie("kind")), { maxLength: 3 })
      .map((fields) => fc.tuple(...fields.map(([name, of]) => fc.tuple(fc.constant(name), of))).map(objectOf)),
    tie("kind").map((of) => fc.array(of, { maxLength: 3 })),
    tie("kind").map((of) => fc.option(of)),
    tie("kind").map((of) => fc.array(fc.tuple(text, of), { maxLength: 2 }).map((entries) => new Map(entries))),
    tie("kind").map((of) => of.map((value) => new Set([value]))),
    fc.tuple(tie("kind"), tie("kind")).map((kinds) => fc.oneof(...kinds)),
  ),
}));

test("any records come back as they were", async () => {
  const blocks = kind.chain((of) => fc.array(of, { maxLength: 40, size: "max" }));
  await fc.assert(
    fc.asyncProperty(blocks, async (records) => deepStrictEqual(await roundTrip(records), records)),
    { numRuns: 150 },
  );
});

test.each<[string, unknown]>([
  ["a long string that starts with a byte-order mark", `\ufeff${"a".repeat(100)}`],
  ["a huge integer", -(7n ** 200n)],
  ["binary data", [Buffer.from("a"), new BigInt64Array([-1n]), new DataView(new ArrayBuffer(2)), new ArrayBuffer(3)]],
  ["an object without a prototype", Object.assign(Object.create(null), { a: 1 })],
  ["an error", Object.assign(new TypeError("bad", { cause: 1 }), { code: "E" })],
  ["a URL, a pattern and a boxed number", [new URL("https://example.com/?a"), /a/gy, Object(1)]],
  ["rows", [Row(1, "a"), Row({ a: Row({ b: null }) })]],
])("%s keeps its type, alone and among many", async (_, value) => {
  for (const records of [[value], Array(20).fill(value)]) deepStrictEqual(await roundTrip(records), records);
});

test("a cycle is kept, and records share nothing", async () => {
  const node: Record<string, unknown> = { id: 1 };
  node.self = node;
  node.all = [node, node];
  const [first, second] = await roundTrip(Array(20).fill(node));
  expect(first.self).toBe(first);
  expect(first.all[1]).toBe(first);
  expect(second).not.toBe(first);
});

test("depth is no limit", async () => {
  type Link = { next?: Link };
  let chain: Link = {};
  for (let i = 0; i < 100_000; i++) chain = { next: chain };
  const [fromClosure] = await sc
    .parallelize([0], 1)
    .map(() => chain)
    .collect();
  let depth = 0;
  for (let link = fromClosure; link.next; link = link.next) depth++;
  expect(depth).toBe(100_000);
});

describe("a record that cannot be encoded", () => {
  test.each<[() => unknown, RegExp]>([
    [() => ({ on: [() => 1] }), /record\.on\[0\] is a function/],
    [() => new Map([["k", Promise.resolve()]]), /record\.get\("k"\) is a promise.*mapAsync/],
    [() => [Symbol("new")], /record\[0\] is a symbol that was made in a worker/],
    [() => new (class Local {})(), /record is an instance of Local.*declare it outside/],
    [() => [new WeakMap()], /is an instance of WeakMap/],
  ])("%s", async (make, message) => {
    await expect(sc.parallelize([0], 1).map(make).collect()).rejects.toThrow(message);
  });
});
