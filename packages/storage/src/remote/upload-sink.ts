import type { ByteSink } from "../file-system/file-system.js";

/** How one file gets to a server. Calls come one at a time. */
export interface Upload {
  /** How many bytes to collect for the next part. */
  partBytes(): number;
  send(part: Buffer): Promise<void>;
  /** Sends the last part, which may be empty or the only one, and gives the receipt. */
  finish(part: Buffer): Promise<string>;
  cancel(): Promise<void>;
}

/** Collects writes into parts, and sends each while the next is being filled. */
export class UploadSink implements ByteSink<string> {
  private pending: Buffer[] = [];
  private length = 0;
  private sending: Promise<void> = Promise.resolve();
  /** The parts before the one that may be in flight while writing goes on. */
  private backlog: Promise<void> | undefined;
  private closed: Promise<string> | undefined;

  constructor(private readonly upload: Upload) {}

  write(bytes: Uint8Array): void {
    for (let start = 0; start < bytes.length;) {
      const room = this.upload.partBytes() - this.length;
      const piece = Buffer.from(bytes.subarray(start, start + room));
      this.pending.push(piece);
      this.length += piece.length;
      start += piece.length;
      if (piece.length < room) return;
      const part = this.take();
      this.backlog = this.sending;
      this.sending = this.sending.then(() => this.upload.send(part));
      // A failure is thrown by `drain` or `close`.
      this.sending.catch(() => undefined);
    }
  }

  drain(): Promise<void> | void {
    const { backlog } = this;
    this.backlog = undefined;
    return backlog;
  }

  close(): Promise<string> {
    return (this.closed ??= this.sending.then(() => this.upload.finish(this.take())));
  }

  async abort(): Promise<void> {
    this.pending = [];
    await this.sending.catch(() => undefined);
    await this.upload.cancel().catch(() => undefined);
  }

  private take(): Buffer {
    const part = Buffer.concat(this.pending);
    this.pending = [];
    this.length = 0;
    return part;
  }
}
