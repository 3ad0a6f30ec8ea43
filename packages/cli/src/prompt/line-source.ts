/** The user pressed Ctrl-C to give up what they were typing. */
export const DISCARDED: unique symbol = Symbol("discarded");

/** Where a prompt's lines come from. Lines may arrive long before they are asked for. */
export abstract class LineSource {
  protected lines: (string | typeof DISCARDED)[] = [];
  protected ended = false;
  #wake: (() => void) | undefined;

  /** The next line, or undefined at the end. `continued` says that an entry is unfinished. */
  abstract next(continued: boolean): Promise<string | typeof DISCARDED | undefined>;

  /** The first line that passes the test among those that came along with the last one. It stays unread. */
  peek(test: (line: string) => boolean): Promise<string | undefined> {
    return Promise.resolve(this.lines.find((line): line is string => line !== DISCARDED && test(line)));
  }

  protected changed(): Promise<void> {
    return new Promise((resolve) => (this.#wake = resolve));
  }

  protected notify(): void {
    this.#wake?.();
  }
}
