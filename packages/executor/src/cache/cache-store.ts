import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { BlockFileWriter } from "../shuffle/block-file.js";
import type { CachedPartition } from "../task/host-messages.js";
import type { CacheChange } from "../task/protocol.js";
import { sharedBlocks } from "./shared-blocks.js";

interface Entry {
  readonly partition: CachedPartition;
  readonly mayUseDisk: boolean;
}

/** The cached partitions of a pool, which any of its threads can read and which outlive a thread's crash. */
export class CacheStore {
  /** Least recently used first. */
  private readonly entries = new Map<string, Entry>();
  private memoryBytes = 0;
  private readonly changes = new Map<string, CacheChange>();

  constructor(
    private readonly capacity: number,
    private readonly folder: string,
  ) {}

  get(key: string): CachedPartition | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.partition;
  }

  put(key: string, partition: CachedPartition, mayUseDisk: boolean): void {
    // Two jobs may have computed it at once, and the first may still be reading its file.
    const earlier = this.entries.get(key)?.partition;
    if (earlier?.kind === "memory") this.memoryBytes -= earlier.bytes.byteLength;
    this.entries.set(key, { partition, mayUseDisk });
    const memoryBytes = partition.kind === "memory" ? partition.bytes.byteLength : 0;
    this.memoryBytes += memoryBytes;
    this.changes.set(key, { key, memoryBytes, diskBytes: partition.kind === "disk" ? partition.file.size : 0 });
    if (this.memoryBytes > this.capacity && memoryBytes > 0) this.makeRoom(key);
  }

  delete(key: string): void {
    const partition = this.entries.get(key)?.partition;
    if (!partition) return;
    this.entries.delete(key);
    if (partition.kind === "memory") this.memoryBytes -= partition.bytes.byteLength;
    else rmSync(partition.file.path, { force: true });
    this.changes.set(key, { key, memoryBytes: 0, diskBytes: 0 });
  }

  deleteAll(prefix: string): void {
    for (const key of this.entries.keys()) if (key.startsWith(prefix)) this.delete(key);
  }

  /** What has changed since the last call. */
  takeChanges(): CacheChange[] {
    const changes = [...this.changes.values()];
    this.changes.clear();
    return changes;
  }

  /** Other RDDs give way first. Were an RDD to push out its own partitions, each scan would miss every one of them. */
  private makeRoom(newest: string): void {
    const own = newest.slice(0, newest.lastIndexOf("/") + 1);
    for (const key of [...[...this.entries.keys()].filter((key) => !key.startsWith(own)), newest]) {
      if (this.memoryBytes <= this.capacity) return;
      this.evict(key);
    }
  }

  private evict(key: string): void {
    const entry = this.entries.get(key);
    if (entry?.partition.kind !== "memory") return;
    this.delete(key);
    if (!entry.mayUseDisk) return;
    const writer = new BlockFileWriter(join(this.folder, randomUUID()));
    try {
      for (const block of sharedBlocks(entry.partition)) writer.write(0, block);
      this.put(key, { kind: "disk", file: writer.finish() }, true);
    } catch {
      // With no room on disk either, it is computed again when needed.
      writer.discard();
    }
  }
}
