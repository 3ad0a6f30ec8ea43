/** The reader of standard output has gone, as `head` does. That ends the work, and is no failure. */
export class OutputClosed extends Error {}

const CHUNK_LENGTH = 1 << 16;

/** Standard output, written in large pieces and no faster than it is read. */
export class ResultOutput {
  #pending = "";

  constructor() {
    // Each write's callback gets the error too.
    process.stdout.on("error", () => undefined);
  }

  /** True when it is time to `flush`. */
  add(line: string): boolean {
    this.#pending += `${line}\n`;
    return this.#pending.length >= CHUNK_LENGTH;
  }

  flush(): Promise<void> {
    const text = this.#pending;
    this.#pending = "";
    return new Promise((resolve, reject) => {
      process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
        if (!error) resolve();
        else
          reject(
            error.code === "EPIPE" || error.code === "ECONNRESET" ? new OutputClosed("The output is closed.") : error,
          );
      });
    });
  }
}
