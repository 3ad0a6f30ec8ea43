import type { ListenerEvents } from "#driver";
import { METRICS, type Metrics, type Work } from "../documents.js";

export const NO_METRICS = Object.fromEntries(METRICS.map((metric) => [metric, 0])) as Readonly<Metrics>;

export function noWork(): Work {
  return { tasks: 0, done: 0, running: 0, failed: 0, taskTime: 0, ...NO_METRICS };
}

/** An attempt that has ended. It `counts` if it is the first of its partition to succeed. */
export interface Attempt {
  readonly event: ListenerEvents["onTaskEnd"];
  readonly duration: number;
  readonly counts: boolean;
}

export function addAttempt(work: Work, { event, duration, counts }: Attempt): void {
  work.taskTime += duration;
  if (event.status === "failed") work.failed++;
  if (!counts) return;
  work.done++;
  for (const metric of METRICS) work[metric] += event.metrics?.[metric] ?? 0;
}
