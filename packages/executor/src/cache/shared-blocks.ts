import type { CachedPartition } from "../task/host-messages.js";

/** Views of the blocks of a partition that is cached in memory. */
export function* sharedBlocks({ bytes, lengths }: CachedPartition & { kind: "memory" }): Generator<Uint8Array> {
  let offset = 0;
  for (const length of lengths) {
    yield new Uint8Array(bytes, offset, length);
    offset += length;
  }
}
