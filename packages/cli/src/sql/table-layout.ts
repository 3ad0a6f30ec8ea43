export interface TableColumn {
  readonly name: string;
  readonly alignRight: boolean;
}

export type Cells = readonly (string | null)[];

/** The rows that are seen before the columns' widths are settled. A wider cell after them widens its column. */
const MEASURED_ROWS = 1000;
const ESCAPES = new Map([
  ["\n", "\\n"],
  ["\r", "\\r"],
  ["\t", "\\t"],
]);

/** Data must not be able to move a terminal's cursor. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (c) => ESCAPES.get(c) ?? `\\x${c.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** Lays rows out as they come, without holding them all. */
export class TableLayout {
  readonly #widths: number[];
  #held: string[][] | undefined;

  private constructor(
    private readonly columns: readonly TableColumn[],
    private readonly widthOf: (text: string) => number,
  ) {
    this.#widths = columns.map(() => 0);
    this.#held = [this.#measure(columns.map(({ name }) => name))];
  }

  static async create(columns: readonly TableColumn[]): Promise<TableLayout> {
    const { default: stringWidth } = await import("string-width");
    return new TableLayout(columns, (text) => (/^[ -~]*$/.test(text) ? text.length : stringWidth(text)));
  }

  /** The lines that can be printed now. */
  add(cells: Cells): string[] {
    const row = this.#measure(cells);
    if (!this.#held) return [this.#line(row)];
    return this.#held.push(row) > MEASURED_ROWS ? this.#release() : [];
  }

  end(): string[] {
    return [...this.#release(), this.#rule()];
  }

  #measure(cells: Cells): string[] {
    return cells.map((cell, i) => {
      const text = cell === null ? "NULL" : printable(cell);
      this.#widths[i] = Math.max(this.#widths[i], this.widthOf(text));
      return text;
    });
  }

  #release(): string[] {
    if (!this.#held) return [];
    const [header, ...rows] = this.#held.map((row) => this.#line(row));
    this.#held = undefined;
    return [this.#rule(), header, this.#rule(), ...rows];
  }

  #rule(): string {
    return `+${this.#widths.map((width) => "-".repeat(width + 2)).join("+")}+`;
  }

  #line(row: readonly string[]): string {
    const cells = row.map((text, i) => {
      const gap = " ".repeat(this.#widths[i] - this.widthOf(text));
      return this.columns[i].alignRight ? gap + text : text + gap;
    });
    return `| ${cells.join(" | ")} |`;
  }
}
