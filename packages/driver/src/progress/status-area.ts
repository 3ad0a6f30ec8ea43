const SAVE_CURSOR = "\x1b7";
const RESTORE_CURSOR = "\x1b8";
/** Down a line in the same column, scrolling if need be. */
const INDEX = "\x1bD";
const NEXT_LINE = "\x1b[B\r";
const ERASE_BELOW = "\x1b[J";
const ERASE_RIGHT = "\x1b[K";
const WRAP = { on: "\x1b[?7h", off: "\x1b[?7l" };

type Write = NodeJS.WriteStream["write"];

/**
 * Lines shown below a terminal's cursor. The cursor stays where the program left it, even in the middle of a line, and
 * the lines are erased before anything else is written.
 */
export class StatusArea {
  private readonly restorers: (() => void)[] = [];
  private visible = false;

  draw(lines: readonly string[]): void {
    if (lines.length === 0) return this.erase();
    if (this.restorers.length === 0) this.watchOutput();
    const room = `${INDEX.repeat(lines.length)}\x1b[${lines.length}A`;
    const text = lines.map((line) => NEXT_LINE + line + ERASE_RIGHT).join("");
    // Its own write must not erase what it is about to paint over.
    this.visible = false;
    process.stderr.write(room + SAVE_CURSOR + WRAP.off + text + ERASE_BELOW + WRAP.on + RESTORE_CURSOR);
    this.visible = true;
  }

  /** Erases the lines, and stops watching the output. */
  close(): void {
    this.erase();
    for (const restore of this.restorers.splice(0)) restore();
  }

  private erase(): void {
    if (!this.visible) return;
    this.visible = false;
    process.stderr.write(SAVE_CURSOR + NEXT_LINE + ERASE_BELOW + RESTORE_CURSOR);
  }

  private watchOutput(): void {
    for (const stream of [process.stdout, process.stderr].filter(({ isTTY }) => isTTY)) {
      const original = stream.write;
      const watching = ((...args: Parameters<Write>) => (this.erase(), original.apply(stream, args))) as Write;
      stream.write = watching;
      // If the program has wrapped it in turn, it stays in place and does no harm.
      this.restorers.push(() => stream.write === watching && (stream.write = original));
    }
    const onExit = (): void => this.erase();
    process.on("exit", onExit);
    this.restorers.push(() => process.off("exit", onExit));
  }
}
