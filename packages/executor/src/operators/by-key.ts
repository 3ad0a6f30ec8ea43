import { decodeRecords } from "../codec/index.js";
import { type KeyOrder, keyOrder } from "../keys/compare-keys.js";
import { type Pair, sortPairs } from "../keys/sort-pairs.js";
import { Records } from "../pipeline/records.js";
import { ExternalAggregator } from "../shuffle/external-aggregator.js";
import { ExternalSorter } from "../spill/external-sorter.js";
import type { Input, Operator } from "../task/task.js";
import { appendAll, combinerOf, type Combining, identity } from "./combining.js";
import { asPair } from "./pair.js";

/** Visits an input that is either a shuffle's blocks of flat pairs, or pairs that were already in the right partition. */
async function eachPair(
  input: Input<unknown>,
  shuffled: boolean,
  visit: (key: unknown, value: unknown) => void,
): Promise<void> {
  const records = await input();
  await records.forEach((record) => {
    const flat = shuffled ? decodeRecords(record as Uint8Array) : asPair(record);
    for (let i = 0; i < flat.length; i += 2) visit(flat[i], flat[i + 1]);
  });
}

export const readRecords: Operator<undefined, Uint8Array, unknown> = async (_, { inputs }) =>
  (await inputs[0]()).mapChunks(function* (blocks) {
    for (const block of blocks) yield decodeRecords(block);
  });

export const readPairs: Operator<undefined, Uint8Array, Pair> = async (args, partition, task) =>
  (await readRecords(args, partition, task)).mapChunks((flat) => {
    const pairs: Pair[] = [];
    for (let i = 0; i < flat.length; i += 2) pairs.push([flat[i], flat[i + 1]]);
    return [pairs];
  });

export interface CombineArgs {
  readonly combining: Combining;
  /** What the input holds: pairs in place, or blocks of values or of combiners. */
  readonly input: "pairs" | "values" | "combiners";
}

export const combineByKey: Operator<CombineArgs, unknown, Pair> = async ({ combining, input }, { inputs }, task) => {
  const { create, add, merge } = combinerOf(combining);
  const aggregator = new ExternalAggregator(task, merge);
  const [first, next] = input === "combiners" ? [identity, merge] : [create, add];
  await eachPair(inputs[0], input !== "pairs", (key, value) => aggregator.held.add(key, value, first, next));
  return Records.fromChunks(aggregator.chunks());
};

export const sortByKey: Operator<KeyOrder, Uint8Array, Pair> = async (order, { inputs }, task) => {
  const compare = keyOrder(order);
  const sorter = new ExternalSorter<Pair>(
    task,
    (a, b) => compare(a[0], b[0]),
    (pairs) => sortPairs(pairs, order),
  );
  await eachPair(inputs[0], true, (key, value) => sorter.add([key, value]));
  return Records.fromChunks(sorter.chunks());
};

/** What is made of each key's groups: the groups themselves, a join's pairs, or the left pairs that have no match. */
export type CogroupOutput = "groups" | "inner" | "left" | "right" | "full" | "subtract" | "intersect";

export interface CogroupArgs {
  /** For each input, whether it comes from a shuffle. */
  readonly shuffled: readonly boolean[];
  readonly output: CogroupOutput;
}

/** While they are gathered, a key's values are one array of input number, value, input number, value. */
type Tagged = unknown[];

export const cogroup: Operator<CogroupArgs, unknown, unknown> = async ({ shuffled, output }, { inputs }, task) => {
  const aggregator = new ExternalAggregator<Tagged>(task, appendAll);
  for (const [side, input] of inputs.entries()) {
    const create = (value: unknown): Tagged => [side, value];
    // `push` would reserve 17 more slots for each key; most have few values.
    const add = (tagged: Tagged, value: unknown): Tagged =>
      tagged.length === 2 ? [tagged[0], tagged[1], side, value] : (tagged.push(side, value), tagged);
    await eachPair(input, shuffled[side], (key, value) => aggregator.held.add(key, value, create, add));
  }
  const groups = Records.fromChunks(aggregator.chunks());
  if (output === "groups") return groups.map(([key, tagged]) => [key, inputs.map((_, side) => valuesOf(tagged, side))]);
  return groups.flatMap(([key, tagged]) => matches(key, valuesOf(tagged, 0), valuesOf(tagged, 1), output));
};

function valuesOf(tagged: Tagged, side: number): unknown[] {
  const values: unknown[] = [];
  for (let i = 0; i < tagged.length; i += 2) if (tagged[i] === side) values.push(tagged[i + 1]);
  return values;
}

function matches(key: unknown, left: unknown[], right: unknown[], output: CogroupOutput): Iterable<unknown> {
  if (output === "intersect") return left.length > 0 && right.length > 0 ? [key] : [];
  if (output === "subtract") return right.length === 0 ? left.map((value) => [key, value]) : [];
  if (right.length === 0 && (output === "left" || output === "full")) right = [null];
  if (left.length === 0 && (output === "right" || output === "full")) left = [null];
  if (right.length === 1) return left.map((value) => [key, [value, right[0]]]);
  if (left.length === 1) return right.map((value) => [key, [left[0], value]]);
  return product(key, left, right);
}

function* product(key: unknown, left: unknown[], right: unknown[]): Iterable<unknown> {
  for (const a of left) for (const b of right) yield [key, [a, b]];
}
