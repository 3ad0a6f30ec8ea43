import { reportError } from "../errors/report-error.js";
import type { Entry } from "./entries.js";
import { Interrupted } from "./interruptible.js";
import type { Terminal } from "./terminal.js";

/** The words that end a prompt, as people know them from other shells. */
export const EXIT_WORD = /^\s*(\.exit|:q(uit)?|\\q|(exit|quit)(\(\))?);?\s*$/i;

/** Runs entries until the user leaves. A failure skips the rest of a paste, which may have relied on that step. */
export async function promptLoop(
  terminal: Terminal,
  entries: AsyncIterable<Entry>,
  run: (entry: Entry) => Promise<void>,
): Promise<void> {
  for await (const entry of entries) {
    if (EXIT_WORD.test(entry.text)) return;
    try {
      await run(entry);
    } catch (error) {
      if (error instanceof Interrupted) process.stderr.write(`${error.message}\n`);
      else reportError(error);
      const skipped = terminal.dropPending();
      if (skipped > 0) process.stderr.write(`Skipped the ${skipped === 1 ? "line" : `${skipped} lines`} after it.\n`);
    }
  }
}
