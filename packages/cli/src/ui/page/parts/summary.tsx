import type { ComponentChildren, VNode } from "preact";
import { METRICS, type Span, type Work } from "../../documents.js";
import { clock, count, duration, elapsed, MEASURES } from "../format.js";
import type { Loaded } from "../use-document.js";
import { Badge } from "./status.js";

type Tile = readonly [label: string, value: string];

export function Tiles({ first, work }: { first: readonly Tile[]; work: Work }): VNode {
  const metrics = METRICS.filter((metric) => work[metric] > 0);
  const tiles: Tile[] = [
    ...first,
    ["Tasks", `${count(work.done)} of ${count(work.tasks)}`],
    ["Task time", duration(work.taskTime)],
    ...metrics.map((metric): Tile => [MEASURES[metric][0], MEASURES[metric][1](work[metric])]),
  ];
  return (
    <dl class="card tiles">
      {tiles.map(([label, value]) => (
        <div>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Title(props: { kind: string; span: Span; now: number; children?: ComponentChildren }): VNode {
  const { kind, span, now, children } = props;
  return (
    <div class="title">
      <p class="muted">
        {kind} {span.id} {children} · started {clock(span.start)}
      </p>
      <h1>{span.name}</h1>
      <Badge state={span.state} />
      <span class="muted">{duration(elapsed(span, now))}</span>
    </div>
  );
}

const ABSENT = {
  loading: "Loading…",
  ready: "",
  missing: "This is not among the recent jobs, stages and queries that are kept.",
  offline: "The application has ended. To keep this view next time, run it with --report out.html.",
};

export function Absent({ state }: Pick<Loaded<unknown>, "state">): VNode {
  return <p class="card empty">{ABSENT[state]}</p>;
}
