import type { ByteSink } from "../file-system/file-system.js";
import type { Compressor } from "./codec.js";

/** Blocks are compressed apart, which at this size costs about one percent. */
const BLOCK_BYTES = 1024 * 1024;

export class CompressingSink implements ByteSink {
  private pending: Buffer[] = [];
  private length = 0;

  constructor(
    private readonly sink: ByteSink,
    private readonly compress: Compressor,
  ) {}

  write(bytes: Uint8Array): void {
    this.pending.push(Buffer.from(bytes));
    this.length += bytes.length;
    if (this.length >= BLOCK_BYTES) this.flush(false);
  }

  drain(): Promise<void> | void {
    return this.sink.drain();
  }

  async close(): Promise<unknown> {
    this.flush(true);
    return this.sink.close();
  }

  abort(): Promise<void> {
    return this.sink.abort();
  }

  private flush(last: boolean): void {
    for (const bytes of this.compress(Buffer.concat(this.pending), last)) this.sink.write(bytes);
    this.pending = [];
    this.length = 0;
  }
}
