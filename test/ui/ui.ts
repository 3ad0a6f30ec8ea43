import { readFileSync } from "node:fs";
import { SparkContext, type SparkListener, SparkSession } from "kindling";
import { onTestFinished, vi } from "vitest";

/** A session with its UI on any free port, for the running test. `api` fetches one of the page's documents. */
export async function sessionWithUi(config: Record<string, string | number | boolean> = {}) {
  const settings = { "spark.ui.enabled": true, "spark.ui.port": 0, "kindling.ui.announce": false, ...config };
  const sc = new SparkContext({ master: "local[2]", config: settings });
  onTestFinished(() => sc.stop());
  const spark = SparkSession.builder().getOrCreate();
  const url = (await sc.uiWebUrl)!;
  const api = async (path: string) => JSON.parse(await (await fetch(`${url}/api/${path}`)).text());
  return { sc, spark, url, api };
}

/** The documents that a report holds, by path. */
export function documentsOf(report: string) {
  return JSON.parse(/id="documents">(.*?)<\/script>/s.exec(readFileSync(report, "utf8"))![1]);
}

/**
 * A UI that has been told of one made-up job, for sizes and timings that real jobs cannot give quickly. Its only
 * stage has `steps` steps, and four workers take turns at its tasks.
 */
export async function uiAfterJob(durations: readonly number[], steps = 1) {
  const added = vi.spyOn(SparkContext.prototype, "addSparkListener");
  const ui = await sessionWithUi();
  const listener = added.mock.calls.map(([each]) => each).find((each) => each.onTaskEnd) as Required<SparkListener>;
  added.mockRestore();
  const ids = { jobId: 0, stageId: 0, time: 0 };
  const step = (id: number) => ({ id, name: `step ${id}`, parents: [], shuffleIds: [], cached: false });
  listener.onJobStart({ ...ids, description: "job" });
  const stage = { name: "stage", numTasks: durations.length, steps: Array.from({ length: steps }, (_, i) => step(i)) };
  listener.onStageSubmitted({ ...ids, ...stage });
  const clocks = [0, 0, 0, 0];
  durations.forEach((duration, partitionId) => {
    const workerId = partitionId % clocks.length;
    const task = { stageId: 0, partitionId, attemptNumber: 0, taskAttemptId: partitionId, executorId: "driver" };
    listener.onTaskStart({ ...task, time: clocks[workerId] });
    listener.onTaskEnd({ ...task, time: (clocks[workerId] += duration), status: "succeeded", workerId, counters: [] });
  });
  const end = { ...ids, time: Math.max(...clocks), status: "succeeded" } as const;
  listener.onStageCompleted(end);
  listener.onJobEnd(end);
  return { ...ui, listener };
}

/** 100,000 short tasks, of which one takes ten minutes. */
export const MANY_TASKS = Array.from({ length: 100_000 }, (_, i) => (i === 54_321 ? 600_000 : 10));
