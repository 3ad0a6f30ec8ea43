import type { PaddedBytes } from "./padded-bytes.js";

const LONGEST = 256;
const MOST_STRINGS = 1 << 18;
const MOST_WORDS = 1 << 22;
/** How many strings are made without the table after it has filled up with few repeats. */
const REST = 1 << 22;

/**
 * Makes strings from UTF-8 bytes, each distinct one only once. Finding a string costs a fraction of making it, and a
 * later grouping or join then meets the same object, whose hash V8 has cached.
 */
export class StringTable {
  /** Open addressing: pairs of a hash and a position in `words`, where 0 is empty. */
  private slots = new Int32Array(2 * 64);
  /** For each string: its index, its length in bytes, and its bytes. */
  private words = new Int32Array(256);
  private used = 1;
  private strings: string[] = [];
  private lookups = 0;
  private resting = 0;

  text({ bytes, view }: PaddedBytes, start: number, end: number): string {
    const length = end - start;
    if (length > LONGEST || this.resting > 0) {
      if (this.resting > 0) this.resting--;
      return bytes.toString("utf8", start, end);
    }
    const whole = end - (length & 3);
    const tail = view.getInt32(whole, true) & ((1 << ((length & 3) << 3)) - 1);
    let hash = Math.imul(tail ^ length, 0x9e3779b1);
    for (let at = start; at < whole; at += 4) {
      hash = Math.imul(((hash << 13) | (hash >>> 19)) ^ view.getInt32(at, true), 0x9e3779b1);
    }
    hash ^= hash >>> 15;
    this.lookups++;

    const { slots, words } = this;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    for (let entry = slots[slot + 1]; entry !== 0; slot = (slot + 2) & mask, entry = slots[slot + 1]) {
      if (slots[slot] !== hash || words[entry + 1] !== length) continue;
      let at = start;
      let word = entry + 2;
      while (at < whole && words[word] === view.getInt32(at, true)) {
        at += 4;
        word++;
      }
      if (at === whole && words[word] === tail) return this.strings[words[entry]];
    }
    const text = bytes.toString("utf8", start, end);
    slots[slot] = hash;
    slots[slot + 1] = this.used;
    this.append(text, view, start, length, tail);
    return text;
  }

  private append(text: string, view: DataView, start: number, length: number, tail: number): void {
    if (this.used + LONGEST / 4 + 3 > this.words.length) {
      const larger = new Int32Array(this.words.length * 2);
      larger.set(this.words);
      this.words = larger;
    }
    const { words } = this;
    words[this.used++] = this.strings.push(text) - 1;
    words[this.used++] = length;
    for (let at = start; at + 4 <= start + length; at += 4) words[this.used++] = view.getInt32(at, true);
    words[this.used++] = tail;

    const count = this.strings.length;
    const unique = count === 1 << 14 && this.lookups < count * 1.005;
    if (unique || count === MOST_STRINGS || this.used > MOST_WORDS - LONGEST) this.clear();
    else if (count * 4 > this.slots.length) this.rehash();
  }

  private clear(): void {
    if (this.lookups < this.strings.length * 2) this.resting = this.strings.length === 1 << 14 ? REST >> 4 : REST;
    this.slots.fill(0);
    this.strings = [];
    this.used = 1;
    this.lookups = 0;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
