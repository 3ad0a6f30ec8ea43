import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { count } from "../format.js";

const PAGE_ROWS = 50;

export interface Column<Row> {
  readonly title: string;
  readonly cell: (row: Row) => ComponentChildren;
  /** Makes the column one of numbers, which can be sorted. */
  readonly value?: (row: Row) => number;
  /** Takes the width that the others leave. */
  readonly wide?: boolean;
}

export function numeric<Row>(title: string, value: (row: Row) => number, format = count): Column<Row> {
  return { title, value, cell: (row) => (value(row) === 0 ? <span class="muted">–</span> : format(value(row))) };
}

interface Props<Row> {
  readonly rows: readonly Row[];
  readonly columns: readonly Column<Row>[];
  /** Keeps the focus on a row while others come and go. */
  readonly keyOf?: (row: Row) => number;
  readonly empty?: string;
}

export function Table<Row>({ rows, columns, keyOf, empty = "Nothing yet." }: Props<Row>): VNode {
  const [order, setOrder] = useState({ title: "", sign: 1 });
  const [shown, setShown] = useState(PAGE_ROWS);
  if (rows.length === 0) return <p class="card empty">{empty}</p>;
  const sortBy = columns.find(({ title }) => title === order.title)?.value;
  const sorted = sortBy ? rows.toSorted((a, b) => order.sign * (sortBy(a) - sortBy(b))) : rows;
  const classOf = ({ value, wide }: Column<Row>): string | undefined => (value ? "number" : wide ? "wide" : undefined);
  const heading = (column: Column<Row>): VNode => {
    const { title, value } = column;
    const sign = order.title === title ? order.sign : 0;
    return (
      <th scope="col" class={classOf(column)} aria-sort={sign > 0 ? "ascending" : sign < 0 ? "descending" : undefined}>
        {value ? <button onClick={() => setOrder({ title, sign: sign < 0 ? 1 : -1 })}>{title}</button> : title}
      </th>
    );
  };
  return (
    <div class="card scroll">
      <table>
        <thead>
          <tr>{columns.map(heading)}</tr>
        </thead>
        <tbody>
          {sorted.slice(0, shown).map((row, i) => (
            <tr key={keyOf?.(row) ?? i}>
              {columns.map((column) => (
                <td class={classOf(column)}>{column.cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > shown && (
        <button class="more" onClick={() => setShown(shown + 2 * PAGE_ROWS)}>
          Show more of the other {count(rows.length - shown)}
        </button>
      )}
    </div>
  );
}
