import { encodeRecords } from "../codec/index.js";
import { SizeTracker } from "../memory/size-tracker.js";
import type { Records } from "../pipeline/records.js";
import type { BlockSink } from "../task/task.js";

const BYTES_PER_BUCKET = 192 * 1024;
const MAX_BYTES = 24 * 1024 * 1024;

/** Gathers records by bucket, and encodes them as blocks while they are still young to the garbage collector. */
export class BucketBuffers {
  private readonly buckets: unknown[][];
  protected readonly size = new SizeTracker();
  private readonly limit: number;

  constructor(
    bucketCount: number,
    private readonly write: BlockSink,
  ) {
    this.buckets = Array.from({ length: bucketCount }, () => []);
    this.limit = Math.min(MAX_BYTES, bucketCount * BYTES_PER_BUCKET);
  }

  add(bucket: number, record: unknown): void {
    this.buckets[bucket].push(record);
    this.size.add(record);
    if (this.size.bytes > this.limit) this.flush();
  }

  flush(): void {
    this.buckets.forEach((records, bucket) => {
      if (records.length === 0) return;
      this.write(bucket, encodeRecords(records));
      this.buckets[bucket] = [];
    });
    this.size.reset();
  }
}

/** Encodes records, in order, as the blocks of bucket 0. */
export async function writeInOrder(_: undefined, records: Records<unknown>, write: BlockSink): Promise<void> {
  const buffers = new BucketBuffers(1, write);
  await records.forEach((record) => buffers.add(0, record));
  buffers.flush();
}
