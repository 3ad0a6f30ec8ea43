import { type KeyOrder, keyOrder } from "./compare-keys.js";
import { identityOrder, radixOrder } from "./radix-order.js";

/** Below this, setting up a radix sort costs more than comparing. */
const SHORTEST_RADIX_RUN = 256;
const MAX_RADIX_PREFIX = 256;

/**
 * The positions of `keys` in sorted order, equal ones as they came. Keys that are all numbers or all strings are sorted by
 * their bits, without comparisons.
 */
export function sortedPositions(keys: readonly unknown[], order: KeyOrder): Uint32Array {
  const positions = identityOrder(keys.length);
  const type = typeof keys[0];
  const uniform = (type === "string" || type === "number") && keys.every((key) => typeof key === type);
  if (order.compare || !uniform || keys.length < SHORTEST_RADIX_RUN) {
    const compare = keyOrder(order);
    return positions.sort((a, b) => compare(keys[a], keys[b]) || a - b);
  }
  const flip = order.ascending ? 0 : -1;
  if (type === "number") orderNumbers(positions, keys as number[], flip);
  else orderStrings(positions, keys as string[], flip);
  return positions;
}

function orderNumbers(order: Uint32Array, keys: readonly number[], flip: number): void {
  const bits = new DataView(new ArrayBuffer(8));
  const high = new Uint32Array(keys.length);
  const low = new Uint32Array(keys.length);
  for (let i = 0; i < keys.length; i++) {
    bits.setFloat64(0, keys[i] + 0);
    const isNumber = keys[i] === keys[i];
    const negative = bits.getInt32(0) >> 31;
    high[i] = (isNumber ? bits.getInt32(0) ^ (negative | 0x80000000) : -1) ^ flip;
    low[i] = (isNumber ? bits.getInt32(4) ^ negative : -1) ^ flip;
  }
  radixOrder(order, low);
  radixOrder(order, high);
}

function orderStrings(all: Uint32Array, keys: readonly string[], flip: number): void {
  const words = new Uint32Array(keys.length);
  const compare = (a: number, b: number): number =>
    keys[a] === keys[b] ? a - b : keys[a] < keys[b] === (flip === 0) ? -1 : 1;

  /** Orders keys that agree before `offset`. */
  const orderFrom = (order: Uint32Array, offset: number): void => {
    if (order.length < SHORTEST_RADIX_RUN || offset > MAX_RADIX_PREFIX || !fillWords(order, offset)) {
      return sortIndexes(order, compare);
    }
    radixOrder(order, words);
    for (let start = 0, end = 1; start < order.length; start = end++) {
      const word = words[order[start]];
      while (end < order.length && words[order[end]] === word) end++;
      const ended = ((word ^ flip) & 0xff) === 0;
      if (end - start > 1 && !ended) orderFrom(order.subarray(start, end), offset + 4);
    }
  };

  /** Packs four characters of each key, as code + 1 or 0 past its end. False if one does not fit in a byte. */
  const fillWords = (order: Uint32Array, offset: number): boolean => {
    let seen = 0;
    for (let i = 0; i < order.length; i++) {
      const key = keys[order[i]];
      let word = 0;
      for (let at = offset; at < offset + 4; at++) {
        const code = at < key.length ? key.charCodeAt(at) + 1 : 0;
        seen |= code;
        word = (word << 8) | code;
      }
      words[order[i]] = word ^ flip;
    }
    return seen <= 0xff;
  };

  orderFrom(all, 0);
}

function sortIndexes(order: Uint32Array, compare: (a: number, b: number) => number): void {
  if (order.length > 12) return void order.sort(compare);
  for (let i = 1; i < order.length; i++) {
    const index = order[i];
    let at = i;
    for (; at > 0 && compare(order[at - 1], index) > 0; at--) order[at] = order[at - 1];
    order[at] = index;
  }
}
