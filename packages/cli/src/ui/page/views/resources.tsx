import type { VNode } from "preact";
import type { CachedData, Executor, Overview } from "../../documents.js";
import { bytes, duration } from "../format.js";
import { metricColumns } from "../parts/columns.js";
import { type Column, numeric, Table } from "../parts/table.js";

export function Storage({ cached }: Overview): VNode {
  const columns: Column<CachedData>[] = [
    { title: "Data", wide: true, cell: ({ name }) => name },
    numeric("Cached partitions", ({ partitions }) => partitions),
    numeric("In memory", ({ memoryBytes }) => memoryBytes, bytes),
    numeric("On disk", ({ diskBytes }) => diskBytes, bytes),
  ];
  return (
    <>
      <h1>Storage</h1>
      <Table rows={cached} columns={columns} empty="Nothing is cached. Call cache or persist, and then an action." />
    </>
  );
}

export function Executors({ executors }: Overview): VNode {
  const columns: Column<Executor>[] = [
    { title: "Executor", cell: ({ id }) => id },
    { title: "Host", cell: ({ host }) => host },
    { title: "Status", wide: true, cell: ({ removed }) => (removed ? <span class="bad">{removed}</span> : "active") },
    numeric("Workers", ({ cores }) => cores),
    numeric("Tasks done", ({ work }) => work.done),
    numeric("Failed", ({ work }) => work.failed),
    numeric("Task time", ({ work }) => work.taskTime, duration),
    ...metricColumns(executors, ({ work }) => work),
  ];
  return (
    <>
      <h1>Executors</h1>
      <Table rows={executors} columns={columns} empty="No executor has joined yet." />
    </>
  );
}

export function Environment({ runtime, settings }: Overview): VNode {
  const columns: Column<readonly [string, string]>[] = [
    { title: "Name", cell: ([name]) => name },
    { title: "Value", wide: true, cell: ([, value]) => <code>{value}</code> },
  ];
  return (
    <>
      <h1>Environment</h1>
      <Table rows={runtime} columns={columns} />
      <h2>Configuration</h2>
      <Table rows={settings} columns={columns} />
    </>
  );
}
