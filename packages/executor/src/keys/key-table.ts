import { touch } from "../memory/touch.js";
import { compareKeys } from "./compare-keys.js";
import { hashKey } from "./hash-key.js";

/** V8 copies shorter substrings, and makes longer ones point into their source. */
const SHORTEST_SLICE = 13;

/** How many keys `lookAhead` takes at a time. */
export const LOOKAHEAD = 256;
/** A table of fewer keys stays in the processor's cache. */
const CACHED_KEYS = 2048;
const comingHashes = new Int32Array(LOOKAHEAD);
const touched = new Int32Array(LOOKAHEAD);

/**
 * Numbers distinct keys in the order first seen. It compares by structure, which a Map cannot, has no limit of 2^24
 * entries, and does not call into the runtime to hash each new substring.
 */
export class KeyTable<K = unknown> {
  readonly keys: K[] = [];
  /** Pairs of hash and index + 1, so that a probe touches one cache line. */
  private slots = new Int32Array(2 * 64);
  private shift = 32 - 6;

  /** The key's index. A new key is added, and gets the former length of `keys`. */
  indexOf(key: K, hash: number): number {
    const { slots, keys } = this;
    let at = (Math.imul(hash, 0x9e3779b1) >>> this.shift) << 1;
    for (let entry = slots[at + 1]; entry !== 0; entry = slots[at + 1]) {
      if (slots[at] === hash) {
        const known = keys[entry - 1];
        if (known === key || compareKeys(known, key) === 0) return entry - 1;
      }
      at = (at + 2) & (slots.length - 1);
    }
    slots[at] = hash;
    slots[at + 1] = keys.push(detached(key));
    if (keys.length * 4 > slots.length) this.grow();
    return keys.length - 1;
  }

  /**
   * Gives the hashes of up to `LOOKAHEAD` keys from `from` on, valid until the next call, and reads the places where they
   * will be looked for, also in `alongside`. In a large table each look-up waits for memory three times; in these loops no
   * read depends on the one before, so the waits overlap.
   */
  lookAhead(coming: readonly K[], from: number, alongside: readonly unknown[] = this.keys): Int32Array {
    const { slots, keys, shift } = this;
    const count = Math.min(LOOKAHEAD, coming.length - from);
    for (let i = 0; i < count; i++) comingHashes[i] = hashKey(coming[from + i]);
    if (keys.length < CACHED_KEYS) return comingHashes;
    for (let i = 0; i < count; i++) touched[i] = slots[(Math.imul(comingHashes[i], 0x9e3779b1) >>> shift) << 1];
    for (let i = 0; i < count; i++) {
      let at = (Math.imul(comingHashes[i], 0x9e3779b1) >>> shift) << 1;
      while (slots[at] !== comingHashes[i] && slots[at + 1] !== 0) at = (at + 2) & (slots.length - 1);
      touched[i] = (slots[at + 1] || 1) - 1;
    }
    for (let i = 0; i < count; i++) touched[i] = touch(keys[touched[i]]) + touch(alongside[touched[i]]);
    return comingHashes;
  }

  /** The hash of each key, by index. */
  hashes(): Int32Array {
    const { slots } = this;
    const hashes = new Int32Array(this.keys.length);
    for (let at = 0; at < slots.length; at += 2) if (slots[at + 1] !== 0) hashes[slots[at + 1] - 1] = slots[at];
    return hashes;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    const shift = --this.shift;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = (Math.imul(old[from], 0x9e3779b1) >>> shift) << 1;
      while (slots[at + 1] !== 0) at = (at + 2) & (slots.length - 1);
      slots[at] = old[from];
      slots[at + 1] = old[from + 1];
    }
  }
}

/** A copy that does not keep alive the chunk of input that a substring was cut from. */
function detached<K>(key: K): K {
  if (typeof key === "string")
    return key.length < SHORTEST_SLICE ? key : ([key.slice(0, 1), key.slice(1)].join("") as K);
  return Array.isArray(key) && key.constructor === Array ? (key.map(detached) as K) : key;
}
