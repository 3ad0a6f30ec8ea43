import { rmSync } from "node:fs";

/** A first run that takes longer than this is as good as warm, and is not repeated. The other engines do the same. */
const LONG_SECONDS = 30;

export const [workload, workers, runs, out, ...inputs] = process.argv.slice(2);

/** Times a workload in the way that the harness expects. `job` may give `{ answer, queries }`. */
export async function runWorkload(job) {
  for (let run = 0, seconds = 0; run < Number(runs) && seconds < LONG_SECONDS; run++) {
    rmSync(out, { recursive: true, force: true });
    const started = performance.now();
    const result = await job();
    seconds = (performance.now() - started) / 1000;
    console.log(`RUN ${JSON.stringify({ seconds, ...result })}`);
  }
}
