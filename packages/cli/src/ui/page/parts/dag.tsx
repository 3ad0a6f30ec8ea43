import type { VNode } from "preact";
import type { StageNode, Step } from "../../documents.js";
import { bytes, duration, elapsed } from "../format.js";
import { Graph } from "./graph.js";
import { Progress } from "./status.js";

/** In pixels, as the style sheet has them. */
const HEIGHT = { frame: 70, step: 24 };

function StepLine({ name, origin, cached }: Step): VNode {
  const [, call = origin ?? name, site] = /^(.*) at (.*)$/.exec(origin ?? "") ?? [];
  return (
    <span class="step" title={origin ? `${name}, ${origin}` : name}>
      <span>{call}</span>
      {cached && <span class="badge succeeded">cached</span>}
      <span class="muted">{site}</span>
    </span>
  );
}

function StageBox({ stage, now }: { stage: StageNode; now: number }): VNode {
  const { id, state, reused, skew, steps, work } = stage;
  return (
    <a class={`box ${reused ? "reused" : state}`} href={`#/stages/${id}`}>
      <span class="top">
        <strong>Stage {id}</strong>
        {skew && !reused && <span class="badge slow">skewed</span>}
        <span class="muted">{reused ? "reused" : duration(elapsed(stage, now))}</span>
      </span>
      {steps.map(StepLine)}
      <Progress work={work} state={state} />
    </a>
  );
}

/** Stages with their steps, and the shuffles between them. */
export function Dag({ stages, now }: { stages: readonly StageNode[]; now: number }): VNode {
  if (stages.length === 0) return <p class="card empty">No stage has started.</p>;
  const written = new Map(stages.map(({ id, work }) => [id, bytes(work.shuffleWriteBytes)]));
  const boxes = stages.map((stage) => ({
    id: stage.id,
    height: HEIGHT.frame + HEIGHT.step * stage.steps.length,
    content: <StageBox stage={stage} now={now} />,
  }));
  const arrows = stages.flatMap(({ id, parents }) =>
    parents.filter((from) => written.has(from)).map((from) => ({ from, to: id, label: written.get(from) ?? "" })),
  );
  return <Graph name="Stages and shuffles" direction="LR" width={236} boxes={boxes} arrows={arrows} />;
}
