import type { ComponentChildren, VNode } from "preact";
import { type JobSummary, METRICS, type Metrics, type Span, type StageSummary } from "../../documents.js";
import { clock, duration, elapsed, MEASURES } from "../format.js";
import { Badge, Progress } from "./status.js";
import { type Column, numeric, Table } from "./table.js";

/** A column for each metric that is not 0 throughout. */
export function metricColumns<Row>(rows: readonly Row[], of: (row: Row) => Metrics): Column<Row>[] {
  return METRICS.filter((metric) => rows.some((row) => of(row)[metric] > 0)).map((metric) =>
    numeric(MEASURES[metric][0], (row: Row) => of(row)[metric], MEASURES[metric][1]),
  );
}

/** What the lists of jobs, stages and queries start with. `note` follows the name. */
export function spanColumns<Row extends Span>(
  path: string,
  now: number,
  note: (row: Row) => ComponentChildren,
): Column<Row>[] {
  return [
    { title: "Id", cell: ({ id }) => id, value: ({ id }) => id },
    {
      title: "Description",
      wide: true,
      cell: (row) => (
        <>
          <a href={`#/${path}/${row.id}`}>{row.name}</a> {note(row)}
        </>
      ),
    },
    { title: "Status", cell: ({ state }) => <Badge state={state} /> },
    { title: "Started", cell: ({ start }) => clock(start) },
    numeric("Duration", (row) => elapsed(row, now), duration),
  ];
}

interface WorkProps<Row> {
  readonly path: "jobs" | "stages";
  readonly rows: readonly Row[];
  readonly now: number;
  readonly note: (row: Row) => ComponentChildren;
}

export function WorkTable<Row extends JobSummary | StageSummary>({ path, rows, now, note }: WorkProps<Row>): VNode {
  const columns: Column<Row>[] = [
    ...spanColumns(path, now, note),
    { title: "Tasks", cell: ({ work, state }) => <Progress work={work} state={state} /> },
    ...metricColumns(rows, ({ work }) => work),
  ];
  const empty = `No ${path} yet. An action, such as count or collect, starts them.`;
  return <Table rows={rows} columns={columns} keyOf={({ id }) => id} empty={empty} />;
}

export function StageTable({ stages, now }: { stages: readonly StageSummary[]; now: number }): VNode {
  return (
    <WorkTable
      path="stages"
      rows={stages}
      now={now}
      note={({ skew }) => skew && <span class="badge slow">skewed</span>}
    />
  );
}
