import type { DataType } from "../../types/data-type.js";
import type { Value } from "../../types/value.js";
import { type ColumnVector, vectorOf } from "../batch.js";
import { type Numbers, type Scanner, scannerFor } from "./byte-scanners.js";
import type { Notation } from "./notation.js";
import type { PaddedBytes } from "./padded-bytes.js";
import { StringTable } from "./string-table.js";

/** Fills one column of one batch after another. A row is null until it is set. */
export interface ColumnBuilder {
  /** Starts a batch. */
  begin(capacity: number): void;
  /** Makes room in the current batch. */
  grow(capacity: number): void;
  /** Sets a row from bytes in a usual spelling. If it gives false, parse the text and call `set`. */
  scan(source: PaddedBytes, start: number, end: number, row: number): boolean;
  set(row: number, value: Value): void;
  finish(length: number): ColumnVector;
}

export function columnBuilder(type: DataType, notation: Notation): ColumnBuilder {
  const scanner = scannerFor(type, notation);
  if (!scanner) return type.kind === "string" ? new StringColumn() : new ValueColumn();
  return new NumberColumn(
    scanner,
    ["byte", "short", "integer", "date"].includes(type.kind) ? Int32Array : Float64Array,
  );
}

class NumberColumn implements ColumnBuilder {
  private numbers: Numbers;
  private nulls = new Uint8Array(0);
  /** Values past 2^53, at their rows. */
  private wide: (bigint | undefined)[] = [];

  constructor(
    private readonly scanner: Scanner,
    private readonly NumberArray: new (length: number) => Numbers,
  ) {
    this.numbers = new NumberArray(0);
  }

  begin(capacity: number): void {
    this.numbers = new this.NumberArray(capacity);
    this.nulls = new Uint8Array(capacity).fill(1);
    this.wide = [];
  }

  grow(capacity: number): void {
    const { numbers, nulls, wide } = this;
    this.begin(capacity);
    this.numbers.set(numbers);
    this.nulls.set(nulls);
    this.wide = wide;
  }

  scan(source: PaddedBytes, start: number, end: number, row: number): boolean {
    if (!this.scanner(source.bytes, start, end, this.numbers, row)) return false;
    this.nulls[row] = 0;
    if (row < this.wide.length) this.wide[row] = undefined;
    return true;
  }

  set(row: number, value: Value): void {
    this.nulls[row] = value === null ? 1 : 0;
    if (typeof value === "number") this.numbers[row] = value;
    if (typeof value === "bigint") this.wide[row] = value;
    else if (row < this.wide.length) this.wide[row] = undefined;
  }

  finish(length: number): ColumnVector {
    const { numbers, nulls, wide } = this;
    if (wide.length > 0)
      return vectorOf(Array.from({ length }, (_, row) => (nulls[row] ? null : (wide[row] ?? numbers[row]))));
    return vectorOf(numbers, nulls.subarray(0, length).includes(1) ? nulls : undefined);
  }
}

class ValueColumn implements ColumnBuilder {
  protected values: Value[] = [];

  begin(capacity: number): void {
    this.values = new Array<Value>(capacity).fill(null);
  }

  grow(capacity: number): void {
    while (this.values.length < capacity) this.values.push(null);
  }

  scan(_source: PaddedBytes, _start: number, _end: number, _row: number): boolean {
    return false;
  }

  set(row: number, value: Value): void {
    this.values[row] = value;
  }

  finish(): ColumnVector {
    return vectorOf(this.values);
  }
}

const GATHERED_BYTES = 32 * 1024;

/**
 * While a column has few distinct strings, each is made once. After that, its ASCII values are gathered and decoded
 * together, and sliced apart: several times faster than decoding each, and a slice keeps only its neighbours alive.
 */
class StringColumn extends ValueColumn {
  private readonly table = new StringTable();
  private gathered = new DataView(new ArrayBuffer(0));
  private length = 0;
  /** Pairs of a row and the end of its value among the gathered bytes. */
  private readonly waiting: number[] = [];
  private waitingCount = 0;

  override begin(capacity: number): void {
    super.begin(capacity);
    this.waitingCount = this.length = 0;
  }

  override scan(source: PaddedBytes, start: number, end: number, row: number): boolean {
    if (this.table.overflowed && end - start < GATHERED_BYTES && this.gather(source.view, start, end)) {
      this.waiting[this.waitingCount++] = row;
      this.waiting[this.waitingCount++] = this.length;
    } else this.set(row, this.table.text(source, start, end));
    return true;
  }

  override set(row: number, value: Value): void {
    if (this.waitingCount > 0 && row <= this.waiting[this.waitingCount - 2]) this.decodeGathered();
    this.values[row] = value;
  }

  override finish(): ColumnVector {
    this.decodeGathered();
    return super.finish();
  }

  /** False if the bytes are not all ASCII. */
  private gather(view: DataView, start: number, end: number): boolean {
    if (this.length + end - start + 4 > this.gathered.byteLength) {
      this.decodeGathered();
      if (this.gathered.byteLength === 0) this.gathered = new DataView(new ArrayBuffer(GATHERED_BYTES + 4));
    }
    const { gathered } = this;
    const shift = this.length - start;
    let seen = 0;
    // The last word may reach past the value. At worst that makes it look as if it were not ASCII.
    for (let at = start; at < end; at += 4) {
      const word = view.getInt32(at, true);
      gathered.setInt32(at + shift, word, true);
      seen |= word;
    }
    if ((seen & 0x80808080) !== 0) return false;
    this.length += end - start;
    return true;
  }

  private decodeGathered(): void {
    const { waiting, waitingCount, values } = this;
    if (waitingCount === 0) return;
    const text = Buffer.from(this.gathered.buffer).toString("latin1", 0, this.length);
    for (let i = 0, start = 0; i < waitingCount; start = waiting[i + 1], i += 2) {
      values[waiting[i]] = text.slice(start, waiting[i + 1]);
    }
    this.waitingCount = this.length = 0;
  }
}
