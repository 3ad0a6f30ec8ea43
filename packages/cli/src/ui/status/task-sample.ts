import { METRICS, type Metrics, type Skew, type StageDetail, type Task } from "../documents.js";

const SAMPLED = 1000;
const SLOWEST = 25;
const MEASURES = ["duration", ...METRICS] as const;
/** A straggler takes this many times the median task, and this much longer. */
const STRAGGLER = { ratio: 3, milliseconds: 500 };

/** What is kept of a stage's successful tasks: the slowest, the extremes, and an even sample for the quartiles. */
export class TaskSample {
  readonly slowest: Task[] = [];
  private readonly extremes = MEASURES.map(() => ({ min: Infinity, max: 0 }));
  /** The duration of each worker's first task, which includes its start and the loading of code. */
  private readonly firsts = new Map<string, number>();
  private sample: Task[] = [];
  private seen = 0;
  private computed: StageDetail["quantiles"] | undefined = [];

  add(task: Task): void {
    this.computed = undefined;
    if (!this.firsts.has(task.worker)) this.firsts.set(task.worker, task.duration);
    const slot = this.seen++ < SAMPLED ? this.sample.length : Math.floor(Math.random() * this.seen);
    if (slot < SAMPLED) this.sample[slot] = task;
    this.extremes.forEach((range, i) => {
      range.min = Math.min(range.min, task[MEASURES[i]]);
      range.max = Math.max(range.max, task[MEASURES[i]]);
    });
    this.slowest.splice(this.slowest.findLastIndex(({ duration }) => duration >= task.duration) + 1, 0, task);
    if (this.slowest.length > SLOWEST) this.slowest.pop();
  }

  /** The duration first, and then each metric that is not always 0. */
  quantiles(): StageDetail["quantiles"] {
    return (this.computed ??= MEASURES.flatMap((measure, i) => {
      const { min, max } = this.extremes[i];
      if (max === 0 && measure !== "duration") return [];
      const sorted = Float64Array.from(this.sample, (task) => task[measure]).sort();
      const quartiles = [0.25, 0.5, 0.75].map((share) => sorted[Math.floor(share * (sorted.length - 1))]);
      return [[measure, [min, ...quartiles, max]] as const];
    }));
  }

  skew(total: Metrics): Skew | undefined {
    if (this.slowest.length < 2) return undefined;
    const [task] = this.slowest;
    const { partition, duration } = task;
    const median = this.quantiles()[0][1][2];
    const warmUp = Float64Array.from(this.firsts.values()).sort()[(this.firsts.size - 1) >> 1];
    if (duration < Math.max(STRAGGLER.ratio * median, median + STRAGGLER.milliseconds, 2 * warmUp)) return undefined;
    const read = ({ inputBytes, shuffleReadBytes }: Metrics): number => inputBytes + shuffleReadBytes;
    return { partition, duration, median, share: read(total) > 0 ? read(task) / read(total) : undefined };
  }

  /** Frees the sample, once no more tasks will come. */
  seal(): void {
    this.quantiles();
    this.sample = [];
  }
}
