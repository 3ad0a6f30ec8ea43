import { CHUNK_RECORDS } from "../pipeline/fuse.js";
import type { Task } from "../task/task.js";
import { mergeRuns } from "./merge-runs.js";
import { SpillBuffer } from "./spill-buffer.js";

/** A stable sort of any number of records: `add` them, then read `chunks()` once. */
export class ExternalSorter<T> extends SpillBuffer<T> {
  constructor(
    task: Task,
    private readonly compare: (a: T, b: T) => number,
  ) {
    super(task);
  }

  override *chunks(): Generator<readonly T[]> {
    const last = slices(this.arrange(this.held));
    if (this.runs.length === 0) yield* last;
    else yield* mergeRuns([...this.runs.map((run) => this.file.readRun<T>(run)), last], this.compare);
    this.clear();
  }

  protected override arrange(records: T[]): readonly T[] {
    return records.sort(this.compare);
  }
}

function* slices<T>(records: readonly T[]): Generator<readonly T[]> {
  for (let i = 0; i < records.length; i += CHUNK_RECORDS) yield records.slice(i, i + CHUNK_RECORDS);
}
