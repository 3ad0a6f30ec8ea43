import type { VNode } from "preact";
import type { JobDetail, StageDetail, StageNode } from "../../documents.js";
import { count, elapsed } from "../format.js";
import { StageTable } from "../parts/columns.js";
import { Dag } from "../parts/dag.js";
import { FailureNotice, SkewNotice } from "../parts/notices.js";
import { Absent, Tiles, Title } from "../parts/summary.js";
import { Timeline } from "../parts/timeline.js";
import { useDocument } from "../use-document.js";

/** The stage that a reader most likely came for. */
function mainStage(stages: readonly StageNode[], now: number): StageNode | undefined {
  const longestFirst = stages.toSorted((a, b) => elapsed(b, now) - elapsed(a, now));
  return (
    longestFirst.find(({ state }) => state === "running") ??
    longestFirst.find(({ state }) => state === "failed") ??
    longestFirst.find(({ skew }) => skew) ??
    longestFirst.at(0)
  );
}

function StageTasks({ id }: { id: number }): VNode {
  const { data, state } = useDocument<StageDetail>(`stages/${id}`);
  return (
    <>
      <h2>
        Tasks of <a href={`#/stages/${id}`}>stage {id}</a>
      </h2>
      {data ? <Timeline detail={data} /> : <Absent state={state} />}
    </>
  );
}

export function Job({ id, now }: { id: string; now: number }): VNode {
  const { data, state } = useDocument<JobDetail>(`jobs/${id}`);
  if (!data) return <Absent state={state} />;
  const { job, dag } = data;
  const own = dag.filter(({ reused }) => !reused);
  const main = mainStage(own, now);
  return (
    <>
      <Title kind="Job" span={job} now={now}>
        {job.queryId !== undefined && <a href={`#/queries/${job.queryId}`}>of query {job.queryId}</a>}
      </Title>
      <FailureNotice failure={job.failure} />
      {main && <SkewNotice stage={main} />}
      <Tiles first={[["Stages", count(job.stages)]]} work={job.work} />
      <h2>DAG {own.length < job.stages && <span class="muted">of the last {own.length} stages</span>}</h2>
      <Dag stages={dag} now={now} />
      {main && <StageTasks key={main.id} id={main.id} />}
      <h2>Stages</h2>
      <StageTable stages={own} now={now} />
    </>
  );
}
