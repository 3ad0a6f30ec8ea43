import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { type DISCARDED, LineSource } from "./line-source.js";

/** A program at the other end may be waiting for an answer, so a line's continuation is not awaited for long. */
const CONTINUATION_WAIT_MS = 250;

/** The lines of a standard input that is a pipe or a file. */
export class PipedLines extends LineSource {
  constructor() {
    super();
    createInterface({ input: process.stdin, crlfDelay: Infinity })
      .on("line", (line) => (this.lines.push(line), this.notify()))
      .on("close", () => ((this.ended = true), this.notify()));
  }

  async next(): Promise<string | typeof DISCARDED | undefined> {
    while (this.lines.length === 0 && !this.ended) await this.changed();
    return this.lines.shift();
  }

  override async peek(test: (line: string) => boolean): Promise<string | undefined> {
    for (;;) {
      const found = await super.peek(test);
      if (found !== undefined || this.ended) return found;
      const timedOut = await Promise.race([this.changed(), sleep(CONTINUATION_WAIT_MS, true, { ref: false })]);
      if (timedOut) return undefined;
    }
  }
}
