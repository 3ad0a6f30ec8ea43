import { checkKeyDepth, partsOf, Rank, rankOf } from "./key-structure.js";

export type Comparator<T = unknown> = (a: T, b: T) => number;

/** The one order of keys, described in docs/rdd.md. It gives 0 exactly for keys that are the same key. */
export function compareKeys(a: unknown, b: unknown, depth = 0): number {
  if (typeof a === "string" && typeof b === "string") return a < b ? -1 : a === b ? 0 : 1;
  const rank = rankOf(a);
  const otherRank = rankOf(b);
  if (rank !== otherRank) return rank - otherRank;
  if (rank < Rank.Array) {
    const x = a as number;
    const y = b as number;
    return x < y ? -1 : x > y ? 1 : Number(x !== x) - Number(y !== y);
  }
  checkKeyDepth(depth);
  const own = rank === Rank.Object ? ownOrder(a as object, b as object) : 0;
  if (own) return own;
  const left = rank === Rank.Array ? (a as unknown[]) : partsOf(a as object, compareKeys);
  const right = rank === Rank.Array ? (b as unknown[]) : partsOf(b as object, compareKeys);
  for (let i = 0, shared = Math.min(left.length, right.length); i < shared; i++) {
    const order = left[i] === right[i] ? 0 : compareKeys(left[i], right[i], depth + 1);
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

/** Instances of a class with a `compareTo` method, such as Decimal, are ordered by it, and ties by their structure. */
function ownOrder(a: object, b: object): number {
  const { compareTo } = a as { compareTo?: unknown };
  return typeof compareTo === "function" && a.constructor === b.constructor ? Number(compareTo.call(a, b)) : 0;
}

export interface KeyOrder {
  readonly ascending: boolean;
  /** The user's order, in place of the usual one. */
  readonly compare?: Comparator;
}

export function keyOrder({ ascending, compare = compareKeys }: KeyOrder): Comparator {
  return ascending ? compare : (a, b) => compare(b, a);
}
