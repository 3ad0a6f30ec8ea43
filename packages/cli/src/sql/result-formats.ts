import type { DataFrame } from "#sql";
import { type Cells, TableLayout } from "./table-layout.js";

export type FormatName = "table" | "csv" | "json";

export interface ResultColumn {
  readonly name: string;
  readonly kind: string;
}

/** How a result is printed. Workers turn the values into text, and the driver only joins it. */
export interface ResultFormat {
  /** A frame of strings. */
  readonly cells: DataFrame;
  readonly head: readonly string[];
  linesOf(cells: Cells): readonly string[];
  end(): readonly string[];
}

const NUMERIC = new Set(["byte", "short", "integer", "long", "float", "double", "decimal"]);
const NESTED = new Set(["array", "map", "struct"]);
/** Spark's defaults would drop null fields and microseconds. */
const JSON_OPTIONS = `map('ignoreNullFields', 'false',
  'timestampFormat', "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX", 'timestampNTZFormat', "yyyy-MM-dd'T'HH:mm:ss.SSSSSS")`;

/** Columns are taken by position, since a result's names may repeat. */
function asText(frame: DataFrame, columns: readonly ResultColumn[]): DataFrame {
  const texts = columns.map(({ kind }, i) => {
    if (NESTED.has(kind)) return `to_json(c${i}, ${JSON_OPTIONS})`;
    return kind === "binary" ? `hex(c${i})` : `CAST(c${i} AS STRING)`;
  });
  return frame.toDF(...columns.map((_, i) => `c${i}`)).selectExpr(...texts);
}

/** As RFC 4180 has it. Null is an empty field, and the empty string a quoted one. */
function csvField(text: string | null): string {
  if (text === null) return "";
  return text === "" || /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export async function formatResult(
  format: FormatName,
  frame: DataFrame,
  columns: readonly ResultColumn[],
): Promise<ResultFormat> {
  switch (format) {
    case "json": {
      const cells = frame.selectExpr(`to_json(struct(*), ${JSON_OPTIONS})`);
      return { cells, head: [], linesOf: ([json]) => [String(json)], end: () => [] };
    }
    case "csv": {
      const linesOf = (cells: Cells): string[] => [cells.map(csvField).join(",")];
      return { cells: asText(frame, columns), head: linesOf(columns.map(({ name }) => name)), linesOf, end: () => [] };
    }
    case "table": {
      const table = await TableLayout.create(
        columns.map(({ name, kind }) => ({ name, alignRight: NUMERIC.has(kind) })),
      );
      return { cells: asText(frame, columns), head: [], linesOf: (cells) => table.add(cells), end: () => table.end() };
    }
  }
}
