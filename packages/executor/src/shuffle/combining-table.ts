import { hashKey } from "../keys/hash-key.js";
import { KeyTable } from "../keys/key-table.js";
import { estimateSize } from "../memory/estimate-size.js";
import type { MemoryReservation } from "../task/task.js";
import type { HeldByKey } from "./external-aggregator.js";

const SAMPLED_ENTRIES = 16;
const ENTRY_OVERHEAD = 24;
const MAX_UPDATES_BETWEEN_CHECKS = 32_768;

/** Folds values into one combiner for each key, and calls `onFull` when that no longer fits in memory. */
export class CombiningTable<C> implements HeldByKey<C> {
  table = new KeyTable();
  combiners: C[] = [];
  /** Since it was last empty. */
  updates = 0;
  private nextCheck = 1;
  /** The entry that was being updated at the last check: the likelier a key is, the larger its combiner. */
  private largest = { index: -1, bytes: 0 };

  constructor(
    private readonly memory: MemoryReservation,
    private readonly onFull: () => void,
  ) {}

  add<V>(key: unknown, value: V, create: (value: V) => C, merge: (combiner: C, value: V) => C): void {
    const { combiners } = this;
    const index = this.table.indexOf(key, hashKey(key));
    if (index === combiners.length) combiners.push(create(value));
    else combiners[index] = merge(combiners[index], value);
    if (++this.updates === this.nextCheck) this.checkMemory(index);
  }

  reader(): (index: number) => C {
    return (index) => this.combiners[index];
  }

  clear(): void {
    this.table = new KeyTable();
    this.combiners = [];
    this.updates = 0;
    this.nextCheck = 1;
    this.largest = { index: -1, bytes: 0 };
    this.memory.release();
  }

  private checkMemory(latest: number): void {
    this.nextCheck += Math.min(MAX_UPDATES_BETWEEN_CHECKS, 1 + (this.updates >> 3));
    const { length } = this.combiners;
    const sizeAt = (i: number): number => estimateSize(this.table.keys[i]) + estimateSize(this.combiners[i]);
    const bytes = sizeAt(latest);
    if (bytes > this.largest.bytes) this.largest = { index: latest, bytes };
    const samples = Math.min(length, SAMPLED_ENTRIES);
    let sampled = 0;
    for (let i = 0; i < samples; i++) {
      const index = Math.floor(((i + 0.5) * length) / samples);
      if (index !== this.largest.index) sampled += sizeAt(index);
    }
    if (!this.memory.resize(length * (ENTRY_OVERHEAD + sampled / samples) + this.largest.bytes)) this.onFull();
  }
}
