import { clearLine, createInterface, cursorTo, type Interface, type Key } from "node:readline";
import { paint } from "../colors.js";
import { History, HISTORY_SIZE } from "./history.js";
import { DISCARDED, LineSource } from "./line-source.js";

export interface TerminalOptions {
  /** Names the prompt and its history. */
  readonly name: string;
  /** The words that may stand in place of the line's end, and that end. */
  complete(line: string): [candidates: string[], replaced: string];
}

/** Asks the terminal to mark where pasted text starts and ends. */
const BRACKETED_PASTE = { on: "\x1b[?2004h", off: "\x1b[?2004l" };

/** A prompt with line editing, history and completion. Pasted text is held back until it is whole. */
export class Terminal extends LineSource {
  /** Where the prompt is shown: on the terminal, even if results go elsewhere. */
  readonly output: NodeJS.WriteStream = process.stdout.isTTY ? process.stdout : process.stderr;
  readonly #readline: Interface;
  readonly #name: string;
  #paste: "none" | "arriving" | "awaitingEnter" = "none";
  #waiting: "entry" | "continuation" | undefined;
  #work = new AbortController();

  constructor({ name, complete }: TerminalOptions) {
    super();
    this.#name = name;
    const history = new History(name);
    this.#readline = createInterface({
      input: process.stdin,
      output: this.output,
      prompt: "",
      completer: (line: string) => complete(line),
      history: history.earlier,
      historySize: HISTORY_SIZE,
      removeHistoryDuplicates: true,
    })
      .on("line", (line) => (history.add(line), this.#onLine(line)))
      .on("close", () => ((this.ended = true), this.notify()))
      .on("SIGINT", () => this.#onInterrupt())
      .on("SIGCONT", () => this.#readline.prompt(true));
    process.stdin.on("keypress", (_: unknown, key: Key | undefined) => this.#onKey(key?.name));
    process.on("SIGINT", () => this.#onInterrupt());
    if (this.output.isTTY && process.env.TERM !== "dumb") {
      this.output.write(BRACKETED_PASTE.on);
      process.on("exit", () => this.output.write(BRACKETED_PASTE.off));
    }
  }

  /** Aborts when Ctrl-C is pressed during the work for the last line. */
  get interruption(): AbortSignal {
    return this.#work.signal;
  }

  async next(continued: boolean): Promise<string | typeof DISCARDED | undefined> {
    const mustWait = (): boolean => !this.ended && (this.lines.length === 0 || this.#paste !== "none");
    if (mustWait()) {
      this.#waiting = continued ? "continuation" : "entry";
      this.#prompt(continued);
      while (mustWait()) await this.changed();
      if (this.ended && this.lines.length === 0) this.output.write("\n");
      this.#waiting = undefined;
      this.#readline.setPrompt("");
    }
    this.#work = new AbortController();
    return this.lines.shift();
  }

  /** Forgets the lines that were typed or pasted ahead, and gives their number. */
  dropPending(): number {
    return this.lines.splice(0).filter((line) => line !== DISCARDED && line.trim()).length;
  }

  /** Has Ctrl-C raise a signal during a synchronous call, in which no key could be read. */
  withSignals<T>(call: () => T): T {
    if (!process.stdin.isRaw) return call();
    process.stdin.setRawMode(false);
    try {
      return call();
    } finally {
      process.stdin.setRawMode(true);
    }
  }

  #prompt(continued: boolean): void {
    const word = continued ? "...".padStart(this.#name.length + 1) : `${this.#name}>`;
    this.#readline.setPrompt(`${paint("bold", word, this.output)} `);
    this.#readline.prompt(true);
  }

  #onLine(line: string): void {
    this.lines.push(line);
    if (this.#paste === "arriving") return this.#prompt(true);
    this.#paste = "none";
    this.notify();
  }

  #onKey(name: string | undefined): void {
    if (name === "paste-start") this.#paste = "arriving";
    if (name !== "paste-end") return;
    this.#paste = this.#readline.line === "" ? "none" : "awaitingEnter";
    if (this.#paste === "none" && this.lines.length > 0) {
      cursorTo(this.output, 0);
      clearLine(this.output, 0);
      this.notify();
    }
  }

  #onInterrupt(): void {
    this.dropPending();
    this.#paste = "none";
    if (!this.#waiting) return this.#work.abort();
    const isEmpty = this.#readline.line === "" && this.#waiting === "entry";
    this.#readline.write(null, { ctrl: true, name: "e" });
    this.#readline.write(null, { ctrl: true, name: "u" });
    this.output.write(isEmpty ? "(Ctrl-D leaves)\n" : "^C\n");
    this.lines.push(DISCARDED);
    this.notify();
  }
}
