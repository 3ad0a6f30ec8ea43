import type { SparkSession } from "#sql";
import { type FormatName, formatResult } from "./result-formats.js";
import { ResultOutput } from "./result-output.js";
import type { Dialect } from "./split-script.js";
import type { Cells } from "./table-layout.js";

export interface PrintOptions {
  readonly dialect: Dialect;
  readonly format: FormatName;
  readonly maxRows?: number;
}

const ROWS_ON_A_TERMINAL = 100;
/** The dialects have only queries, so these statements are always Spark's. */
const SESSION_STATEMENT = /^\s*(SET|RESET|SHOW|DESC(RIBE)?|(UN)?CACHE\s+TABLE\s+\w+\s*$|DROP|CLEAR)\b/i;
/** Its answer only repeats it, and would come between a script's results. */
const ASSIGNMENT = /^\s*SET\s+([^=]+=|TIME\s+ZONE\b)/i;

/** Runs statements, and prints their rows as they arrive. */
export class StatementRunner {
  readonly #output = new ResultOutput();
  readonly #maxRows: number;

  constructor(
    private readonly spark: SparkSession,
    private readonly options: PrintOptions,
  ) {
    const isWatched = options.format === "table" && process.stdout.isTTY;
    this.#maxRows = options.maxRows ?? (isWatched ? ROWS_ON_A_TERMINAL : Infinity);
  }

  /** The number of rows printed, or undefined for a statement that has no rows to give. */
  async run(text: string, signal?: AbortSignal): Promise<number | undefined> {
    const { format: formatName, dialect } = this.options;
    const output = this.#output;
    const frame = this.spark.sql(text, null, { dialect: SESSION_STATEMENT.test(text) ? "spark" : dialect });
    const columns = (await frame.schema()).fields.map(({ name, dataType }) => ({ name, kind: dataType.kind }));
    if (columns.length === 0 || ASSIGNMENT.test(text)) return undefined;
    if (formatName === "table" && /^\s*EXPLAIN\b/i.test(text)) {
      output.add(String((await frame.first({ signal }))[0]).trimEnd());
      return output.flush().then(() => undefined);
    }
    const limited = this.#maxRows === Infinity ? frame : frame.limit(this.#maxRows + 1);
    const format = await formatResult(formatName, limited, columns);
    let head = format.head;
    const add = (lines: readonly string[]): boolean => {
      // The header waits for the first row, so that a query that fails at once prints nothing.
      const all = head.length > 0 ? [...head, ...lines] : lines;
      head = [];
      return all.reduce((isFull, line) => output.add(line) || isFull, false);
    };
    let count = 0;
    try {
      for await (const row of format.cells.toLocalIterator({ signal })) {
        if (++count <= this.#maxRows && add(format.linesOf([...row] as Cells))) await output.flush();
      }
      add(format.end());
    } finally {
      await output.flush();
    }
    if (count <= this.#maxRows) return count;
    process.stderr.write(`Only the first ${this.#maxRows} rows are shown. --max-rows all shows the rest.\n`);
    return this.#maxRows;
  }
}
