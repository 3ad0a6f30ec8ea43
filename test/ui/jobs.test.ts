import { expect, test } from "vitest";
import type { Lane, StageNode } from "../../packages/cli/src/ui/documents.js";
import { MANY_TASKS, sessionWithUi, uiAfterJob } from "./ui.js";

test("shows stages, shuffles, reuse, cached data and executors", async () => {
  const { sc, api } = await sessionWithUi();
  const pairs = sc
    .range(0, 1000, 1, 4)
    .map((n) => [n % 10, n] as [number, number])
    .cache();
  const sums = pairs.reduceByKey((a, b) => a + b, 3);
  await sums.count();
  await sums.collect();
  const { jobs, cached, executors } = await api("overview");
  expect(jobs[1]).toMatchObject({ state: "succeeded", stages: 2, work: { done: 7, running: 0, inputRecords: 1000 } });
  expect(jobs[1].name).toMatch(/^count at jobs.test.ts:\d+$/);
  expect(jobs[1].work.shuffleWriteBytes).toBeGreaterThan(0);
  expect(cached).toMatchObject([{ partitions: 4, diskBytes: 0 }]);
  expect(executors).toMatchObject([{ id: "driver", cores: 2, work: { done: 10 } }]);
  const { dag } = await api("jobs/1");
  expect(dag.map(({ id, parents, reused }: StageNode) => [id, parents, reused])).toEqual([
    [0, [], true],
    [2, [0], false],
  ]);
  await pairs.unpersist();
  expect((await api("overview")).cached).toEqual([]);
});

test("shows a job while it runs, and then that it was cancelled", async () => {
  const { sc, api } = await sessionWithUi();
  const job = sc.range(0, 2, 1, 2).foreach(() => new Promise((resolve) => setTimeout(resolve, 600_000)));
  await expect.poll(async () => (await api("overview")).jobs[0]?.work.running, { timeout: 60_000 }).toBe(2);
  expect((await api("stages/0")).lanes).toMatchObject(Array(2).fill({ bars: [{ state: "running" }] }));
  sc.cancelAllJobs();
  await expect(job).rejects.toThrow("cancelled");
  expect((await api("jobs/0")).job).toMatchObject({ state: "cancelled", work: { running: 0, done: 0 } });
});

test.each([
  ["a straggler", [50, 50, 50, 50, 50, 5000, 50, 50], { partition: 5, duration: 5000, median: 50 }],
  ["a straggler in the first wave", [5000, 50, 50, 50], { partition: 0, duration: 5000, median: 50 }],
  ["workers that start slowly", [900, 800, 950, 900, 5, 5, 5, 5, 5, 5], undefined],
  ["short tasks", [5, 5, 5, 5, 5, 300], undefined],
  ["one task", [5000], undefined],
])("skew, given %s", async (_, durations, skew) => {
  expect((await (await uiAfterJob(durations)).api("stages/0")).stage.skew).toEqual(skew);
});

test("100,000 tasks and 10,000 steps make a small document that still shows the straggler", async () => {
  const detail = await (await uiAfterJob(MANY_TASKS, 10_000)).api("stages/0");
  const bars = (detail.lanes as Lane[]).flatMap((lane) => lane.bars);
  expect(JSON.stringify(detail).length).toBeLessThan(50_000);
  expect(bars.reduce((sum, { tasks }) => sum + tasks, 0)).toBe(100_000);
  expect(bars).toContainEqual(expect.objectContaining({ partition: 54_321, tasks: 1 }));
  expect(detail.quantiles).toEqual([["duration", [10, 10, 10, 10, 600_000]]]);
  expect(detail.steps[5].name).toBe("… 9,990 more steps");
});

test("forgets old jobs, but not one that is running", async () => {
  const { listener, api } = await uiAfterJob([1]);
  for (let jobId = 1; jobId < 1000; jobId++) {
    listener.onJobStart({ jobId, time: 0, description: "job" });
    if (jobId !== 1) listener.onJobEnd({ jobId, time: 1, status: "succeeded" });
  }
  const { jobs, counts } = await api("overview");
  expect([counts.jobs, jobs.length, jobs[0].id, jobs.at(-1).id]).toEqual([1000, 250, 999, 1]);
});
