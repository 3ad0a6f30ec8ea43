import { closeSync, openSync } from "node:fs";
import { decodeRecords, encodeRecords } from "../codec/index.js";
import { sampledSize } from "../memory/estimate-size.js";
import type { Task } from "../task/task.js";
import { readFully, writeFully } from "./local-io.js";

/** Where a block lies in a spill file. */
export type Extent = readonly [offset: number, length: number];

/** A merge holds one decoded block of each run, so blocks are small. */
const BLOCK_BYTES = 128 * 1024;

/** A task's temporary file of blocks, made when first written. */
export class SpillFile {
  private file?: { readonly path: string; readonly descriptor: number };
  private size = 0;

  constructor(private readonly task: Task) {}

  write(bytes: Uint8Array): Extent {
    const { descriptor, path } = this.open();
    writeFully(descriptor, bytes, path);
    this.size += bytes.length;
    this.task.metrics.spilledBytes += bytes.length;
    return [this.size - bytes.length, bytes.length];
  }

  read([offset, length]: Extent): Uint8Array {
    return readFully(this.open().descriptor, offset, length);
  }

  writeRun(records: readonly unknown[]): Extent[] {
    const perBlock = Math.ceil((BLOCK_BYTES * records.length) / Math.max(1, sampledSize(records)));
    const run: Extent[] = [];
    for (let i = 0; i < records.length; i += perBlock)
      run.push(this.write(encodeRecords(records.slice(i, i + perBlock))));
    return run;
  }

  *readRun<T>(run: readonly Extent[]): Generator<T[]> {
    for (const extent of run) yield decodeRecords(this.read(extent)) as T[];
  }

  private open(): { path: string; descriptor: number } {
    if (!this.file) {
      const path = this.task.scratchFile();
      const descriptor = openSync(path, "w+");
      this.task.onEnd(() => closeSync(descriptor));
      this.file = { path, descriptor };
    }
    return this.file;
  }
}
