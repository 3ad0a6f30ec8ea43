import { decodeRecords, encodeRecords } from "../codec/index.js";
import type { BlockSink } from "../task/task.js";
import { BucketBuffers } from "./bucket-buffers.js";

/**
 * Gathers pairs by bucket. A block is the length of its encoded keys, the keys, and the values: apart, each is a column
 * of like values, which is what the codec is fast at.
 */
export class PairBuffers extends BucketBuffers {
  private readonly keys: unknown[][];

  constructor(bucketCount: number, write: BlockSink) {
    super(bucketCount, (bucket, values) => {
      const keys = encodeRecords(this.keys[bucket]);
      this.keys[bucket] = [];
      const block = Buffer.allocUnsafe(4 + keys.length + values.length);
      block.writeUInt32LE(keys.length);
      block.set(keys, 4);
      block.set(values, 4 + keys.length);
      write(bucket, block);
    });
    this.keys = Array.from({ length: bucketCount }, () => []);
  }

  addPair(bucket: number, key: unknown, value: unknown): void {
    this.keys[bucket].push(key);
    this.size.add(key);
    this.add(bucket, value);
  }
}

export function decodePairs(block: Uint8Array): [keys: unknown[], values: unknown[]] {
  const end = 4 + new DataView(block.buffer, block.byteOffset).getUint32(0, true);
  return [decodeRecords(block.subarray(4, end)), decodeRecords(block.subarray(end))];
}
