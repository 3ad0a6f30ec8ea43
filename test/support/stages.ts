import type { SparkContext } from "kindling";

/** The number of tasks of each stage that `action` runs. */
export async function stagesOf(sc: SparkContext, action: () => Promise<unknown>) {
  const stages: number[] = [];
  const listener = { onStageSubmitted: ({ numTasks }: { numTasks: number }) => stages.push(numTasks) };
  sc.addSparkListener(listener);
  await action().finally(() => sc.removeSparkListener(listener));
  return stages;
}
