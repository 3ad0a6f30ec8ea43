import { ByteWriter } from "../byte-writer.js";

const MOST_BYTES = 2 ** 20;
const MULTIPLIER = 0x9e3779b1;

/** The last bytes of a value that do not fill a word. */
function tailAt(view: DataView, at: number, length: number): number {
  return view.getInt32(at, true) & ((1 << ((length & 3) << 3)) - 1);
}

function hashOf(view: DataView, start: number, length: number): number {
  const whole = start + (length & ~3);
  let hash = Math.imul(tailAt(view, whole, length), MULTIPLIER);
  for (let at = start; at < whole; at += 4)
    hash = Math.imul(((hash << 13) | (hash >>> 19)) ^ view.getInt32(at, true), MULTIPLIER);
  hash = Math.imul(hash ^ (hash >>> 16), MULTIPLIER);
  return hash ^ (hash >>> 15);
}

/** A value's length comes first, so one of another length differs before its end is passed. */
function sameBytes(a: DataView, atA: number, b: DataView, atB: number, length: number): boolean {
  const whole = length & ~3;
  for (let i = 0; i < whole; i += 4) if (a.getInt32(atA + i, true) !== b.getInt32(atB + i, true)) return false;
  return tailAt(a, atA + whole, length) === tailAt(b, atB + whole, length);
}

/** The distinct values of a column chunk. It hashes their plain bytes, so that one table serves every type. */
export class Dictionary {
  /** The dictionary page. */
  readonly plain = new ByteWriter();
  size = 0;
  /** Open addressing. A slot is a hash, an index plus one (0 when empty), and a position in `plain`. */
  private slots = new Int32Array(3 * 64);

  /** `width` is that of a value, or 0 where each has a length before it. */
  constructor(private readonly width: number) {}

  get memory(): number {
    return this.plain.length + this.slots.byteLength;
  }

  get indexBits(): number {
    return Math.max(1, 32 - Math.clz32(this.size - 1));
  }

  /**
   * Finds the indices of a page's values. If the dictionary would grow too large, or the first page shows that it saves
   * nothing, this gives false and leaves the entries as they were. It cannot be used for another page then.
   */
  encode(page: ByteWriter, count: number, indices: Int32Array): boolean {
    const { size, plain } = this;
    const { length } = plain;
    const fits = this.lookUp(page, count, indices);
    if (fits && (size > 0 || plain.length + (count * this.indexBits) / 8 < page.length)) return true;
    this.size = size;
    plain.length = length;
    this.slots = new Int32Array(0);
    return false;
  }

  private lookUp({ view }: ByteWriter, count: number, indices: Int32Array): boolean {
    const { width, plain } = this;
    let { slots } = this;
    let mask = slots.length / 3 - 1;
    for (let i = 0, at = 0; i < count; i++) {
      const length = width || 4 + view.getInt32(at, true);
      const hash = hashOf(view, at, length);
      let slot = hash & mask;
      while (
        slots[slot * 3 + 1] !== 0 &&
        !(slots[slot * 3] === hash && sameBytes(view, at, plain.view, slots[slot * 3 + 2], length))
      ) {
        slot = (slot + 1) & mask;
      }
      if (slots[slot * 3 + 1] === 0) {
        if (plain.length + length > MOST_BYTES) return false;
        const position = plain.extend(length);
        for (let j = 0; j < length; j += 4) plain.view.setInt32(position + j, view.getInt32(at + j, true), true);
        slots[slot * 3] = hash;
        slots[slot * 3 + 1] = ++this.size;
        slots[slot * 3 + 2] = position;
      }
      indices[i] = slots[slot * 3 + 1] - 1;
      at += length;
      if (this.size * 2 > mask) {
        slots = this.rehash();
        mask = slots.length / 3 - 1;
      }
    }
    return true;
  }

  private rehash(): Int32Array<ArrayBuffer> {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * (this.size < 2048 ? 4 : 2)));
    const mask = slots.length / 3 - 1;
    for (let from = 0; from < old.length; from += 3) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (slots[slot * 3 + 1] !== 0) slot = (slot + 1) & mask;
      for (let i = 0; i < 3; i++) slots[slot * 3 + i] = old[from + i];
    }
    return slots;
  }
}
