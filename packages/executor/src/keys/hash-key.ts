import { compareKeys } from "./compare-keys.js";
import { checkKeyDepth, partsOf, Rank, rankOf } from "./key-structure.js";

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/** A 32-bit hash that the same keys share in every process. A 32-bit integer is its own hash, as in Spark. */
export function hashKey(key: unknown, depth = 0): number {
  if (typeof key === "string") return hashString(key);
  if (typeof key === "number") return hashNumber(key);
  const rank = rankOf(key);
  if (rank < Rank.Array) return hashNumber(Number(key ?? 0));
  checkKeyDepth(depth);
  const parts = rank === Rank.Array ? (key as unknown[]) : partsOf(key as object, compareKeys);
  let hash = parts.length;
  for (let i = 0; i < parts.length; i++) hash = scramble(hash + Math.imul(hashKey(parts[i], depth + 1), 0x2c1b3c6d));
  return hash;
}

/** Spreads each bit over the others, one to one. */
export function scramble(hash: number): number {
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

function hashString(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash ^ (hash >>> 15);
}

function hashNumber(value: number): number {
  if ((value | 0) === value || value !== value) return value | 0;
  double[0] = value;
  return scramble(halves[0] ^ scramble(halves[1]));
}
