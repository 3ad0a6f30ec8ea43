import { Records } from "../pipeline/records.js";
import type { Operator } from "../task/task.js";

interface Args {
  readonly fn: (record: unknown) => unknown;
  readonly concurrency: number;
}

/** How far calls may run ahead of a slow one, as a multiple of the concurrency. Results keep the records' order. */
const WINDOW = 16;

export const mapAsync: Operator<Args, unknown, unknown> = async ({ fn, concurrency }, { inputs }, task) => {
  const source = (await inputs[0]()).chunks();
  const calls: { settled: boolean; value?: unknown }[] = [];
  let running = 0;
  let failure: { error: unknown } | undefined;
  let wake = (): void => undefined;
  const settlement = (): Promise<void> => new Promise((resolve) => (wake = resolve));

  const start = async (record: unknown): Promise<void> => {
    const call: (typeof calls)[number] = { settled: false };
    calls.push(call);
    running++;
    try {
      call.value = await fn(record);
      call.settled = true;
    } catch (error) {
      failure ??= { error };
    }
    running--;
    wake();
  };

  /** Waits while `blocked`, handing on results as they become next in order. */
  async function* resultsWhile(blocked: () => boolean): AsyncGenerator<unknown[]> {
    for (;;) {
      if (failure) throw failure.error;
      const firstOpen = calls.findIndex((call) => !call.settled);
      const ready = calls.splice(0, firstOpen < 0 ? calls.length : firstOpen);
      if (ready.length > 0) yield ready.map((call) => call.value);
      else if (blocked()) await settlement();
      else return;
    }
  }

  // Calls that are still under way must not spill over into the worker's next task.
  task.onEnd(async () => {
    while (running > 0) await settlement();
  });

  const full = (): boolean => running >= concurrency || calls.length >= concurrency * WINDOW;
  return Records.fromChunks(
    (async function* () {
      for await (const chunk of source) {
        for (const record of chunk) {
          if (full() || failure) yield* resultsWhile(full);
          void start(record);
        }
      }
      yield* resultsWhile(() => calls.length > 0);
    })(),
  );
};
