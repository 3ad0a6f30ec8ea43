import type { VNode } from "preact";
import type { Operator, QueryDetail } from "../../documents.js";
import { counted } from "../format.js";
import { StageTable } from "../parts/columns.js";
import { Dag } from "../parts/dag.js";
import { Graph } from "../parts/graph.js";
import { FailureNotice, SkewNotice } from "../parts/notices.js";
import { Absent, Title } from "../parts/summary.js";
import { type Column, numeric, Table } from "../parts/table.js";
import { useDocument } from "../use-document.js";

const OPERATOR: Column<Operator>[] = [
  { title: "Operator", cell: ({ name }) => name },
  { title: "Detail", wide: true, cell: ({ detail }) => <code>{detail}</code> },
  numeric("Rows", ({ rows }) => rows ?? 0),
];

function OperatorBox({ name, detail, rows }: Operator): VNode {
  return (
    <div class="box" title={detail}>
      <span class="top">
        <strong>{name}</strong>
        {rows !== undefined && <span class="badge running">{counted(rows, "row")}</span>}
      </span>
      <code class="detail muted">{detail}</code>
    </div>
  );
}

function Plan({ plan }: { plan: readonly Operator[] }): VNode {
  if (plan.length === 0) return <p class="card empty">The query has not been planned.</p>;
  const boxes = plan.map((operator) => ({ id: operator.id, height: 72, content: <OperatorBox {...operator} /> }));
  const arrows = plan.flatMap(({ id, parent }) => (parent === undefined ? [] : [{ from: id, to: parent, label: "" }]));
  return (
    <>
      <Graph name="Physical plan" direction="BT" width={380} boxes={boxes} arrows={arrows} />
      <details>
        <summary>Operators in full</summary>
        <Table rows={plan} columns={OPERATOR} />
      </details>
    </>
  );
}

export function Query({ id, now }: { id: string; now: number }): VNode {
  const { data, state } = useDocument<QueryDetail>(`queries/${id}`);
  if (!data) return <Absent state={state} />;
  const { query, plan, operatorsLeftOut, dag } = data;
  const own = dag.filter(({ reused }) => !reused);
  return (
    <>
      <Title kind="Query" span={query} now={now} />
      <FailureNotice failure={query.failure} />
      {own.map((stage) => (
        <SkewNotice stage={stage} />
      ))}
      {query.sql && <pre class="card sql">{query.sql}</pre>}
      <h2>
        Plan {operatorsLeftOut > 0 && <span class="muted">without {counted(operatorsLeftOut, "deeper operator")}</span>}
      </h2>
      <Plan plan={plan} />
      <h2>DAG</h2>
      <Dag stages={dag} now={now} />
      <h2>Stages</h2>
      <StageTable stages={own} now={now} />
    </>
  );
}
