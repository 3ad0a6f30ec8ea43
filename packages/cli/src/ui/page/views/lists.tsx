import type { VNode } from "preact";
import type { JobSummary, Overview, QuerySummary } from "../../documents.js";
import { count, duration } from "../format.js";
import { spanColumns, StageTable, WorkTable } from "../parts/columns.js";
import { FailureNotice } from "../parts/notices.js";
import { Tiles } from "../parts/summary.js";
import { Table } from "../parts/table.js";

function Heading({ title, kept, all }: { title: string; kept: number; all: number }): VNode {
  return (
    <div class="title">
      <h1>{title}</h1>
      {kept < all && (
        <span class="muted">
          the last {count(kept)} of {count(all)}
        </span>
      )}
    </div>
  );
}

export function Jobs({ jobs, stages, counts, work, start, now, warnings, failure }: Overview): VNode {
  const skewed = new Set(stages.filter(({ skew }) => skew).map(({ jobId }) => jobId));
  const note = (job: JobSummary): VNode => (
    <>
      {job.queryId !== undefined && (
        <a class="badge" href={`#/queries/${job.queryId}`}>
          query {job.queryId}
        </a>
      )}{" "}
      {skewed.has(job.id) && <span class="badge slow">skewed</span>}
      {job.state === "failed" && <span class="note bad">{job.failure?.message.split("\n")[0]}</span>}
    </>
  );
  return (
    <>
      <Heading title="Jobs" kept={jobs.length} all={counts.jobs} />
      <FailureNotice failure={failure} note="ended the program" />
      <Tiles first={[["Uptime", duration(now - start)]]} work={work} />
      <WorkTable path="jobs" rows={jobs} now={now} note={note} />
      {warnings.length > 0 && <h2>Warnings</h2>}
      {warnings.map((warning) => (
        <p class="notice slow">{warning}</p>
      ))}
    </>
  );
}

export function Stages({ stages, counts, now }: Overview): VNode {
  return (
    <>
      <Heading title="Stages" kept={stages.length} all={counts.stages} />
      <StageTable stages={stages} now={now} />
    </>
  );
}

export function Queries({ queries, counts, now }: Overview): VNode {
  const columns = spanColumns<QuerySummary>("queries", now, ({ sql }) => sql && <code class="note muted">{sql}</code>);
  return (
    <>
      <Heading title="SQL" kept={queries.length} all={counts.queries} />
      <Table rows={queries} columns={columns} keyOf={({ id }) => id} empty="No DataFrame or SQL query has run." />
    </>
  );
}
