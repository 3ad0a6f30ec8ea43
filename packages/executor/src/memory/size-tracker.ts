import { estimateSize } from "./estimate-size.js";

const MAX_INTERVAL = 128;

/** Estimates the bytes of a growing collection from some of the records that are added, at little cost for each. */
export class SizeTracker {
  bytes = 0;
  private added = 0;
  private interval = 1;
  private untilSample = 1;

  /** True when `bytes` has changed, which is the time to compare it with a limit. */
  add(record: unknown): boolean {
    if (--this.untilSample > 0) return false;
    const size = estimateSize(record);
    this.bytes += size * this.interval;
    this.added += this.interval;
    // Large records are sampled more often, and an odd interval does not fall in step with alternating ones.
    this.interval = this.untilSample = Math.min(MAX_INTERVAL, this.added >> 3, (65_536 / size) | 0) | 1;
    return true;
  }

  /** Starts again from zero bytes, after the collection was emptied. */
  reset(): void {
    this.bytes = 0;
  }
}
