import type { VNode } from "preact";
import type { StageDetail, Step, Task } from "../../documents.js";
import { counted, duration, MEASURES } from "../format.js";
import { metricColumns } from "../parts/columns.js";
import { FailureNotice, SkewNotice } from "../parts/notices.js";
import { Absent, Tiles, Title } from "../parts/summary.js";
import { type Column, numeric, Table } from "../parts/table.js";
import { Timeline } from "../parts/timeline.js";
import { useDocument } from "../use-document.js";

const SPREAD: Column<StageDetail["quantiles"][number]>[] = [
  { title: "Per task", wide: true, cell: ([measure]) => MEASURES[measure][0] },
  ...["Least", "25%", "Median", "75%", "Most"].map((title, i): (typeof SPREAD)[number] => ({
    title,
    value: ([, values]) => values[i],
    cell: ([measure, values]) => MEASURES[measure][1](values[i]),
  })),
];

const TASK: Column<Task>[] = [
  { title: "Partition", value: ({ partition }) => partition, cell: ({ partition }) => partition },
  { title: "Worker", wide: true, cell: ({ worker }) => worker },
  numeric("Attempt", ({ attempt }) => attempt + 1),
  numeric("Duration", (task) => task.duration, duration),
];

const STEP: Column<Step>[] = [
  { title: "Step", wide: true, cell: ({ name, cached }) => (cached ? `${name} (cached)` : name) },
  { title: "Made by", cell: ({ origin }) => origin },
];

export function Stage({ id, now }: { id: string; now: number }): VNode {
  const { data, state } = useDocument<StageDetail>(`stages/${id}`);
  if (!data) return <Absent state={state} />;
  const { stage, steps, quantiles, slowest, failures } = data;
  const empty = "No task has succeeded.";
  return (
    <>
      <Title kind="Stage" span={stage} now={now}>
        <a href={`#/jobs/${stage.jobId}`}>of job {stage.jobId}</a>
      </Title>
      {failures.map(({ failure, partition, attempts }) => (
        <FailureNotice failure={failure} note={`in ${counted(attempts, "attempt")}, first at partition ${partition}`} />
      ))}
      <SkewNotice stage={stage} />
      <Tiles first={[]} work={stage.work} />
      <h2>Timeline</h2>
      <Timeline detail={data} />
      <h2>Spread</h2>
      <Table rows={quantiles} columns={SPREAD} empty={empty} />
      <h2>Slowest tasks</h2>
      <Table rows={slowest} columns={[...TASK, ...metricColumns(slowest, (task) => task)]} empty={empty} />
      <h2>Steps</h2>
      <Table rows={steps} columns={STEP} />
    </>
  );
}
