import type { ListenerEvents } from "../listeners/events.js";

const BAR_WIDTH = 20;
const MIN_NAME_WIDTH = 12;

function compact(amount: number): string {
  const step = Math.min(3, Math.max(0, Math.floor(Math.log10(amount) / 3)));
  const scaled = amount / 1000 ** step;
  return scaled.toFixed(scaled < 100 ? 1 : 0) + ["", "k", "M", "G"][step];
}

function duration(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  if (seconds < 60) return `${seconds}s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes}m ${seconds % 60}s` : `${Math.floor(minutes / 60)}h ${minutes % 60}m`;
}

/** How far one stage has come, from its tasks' events. */
export class StageProgress {
  private readonly finished = new Set<number>();
  /** When each running attempt started. */
  private readonly running = new Map<number, number>();
  private taskTime = 0;
  private records = 0;
  private bytes = 0;
  private lastEnd = 0;

  constructor(private readonly stage: ListenerEvents["onStageSubmitted"]) {}

  taskStarted({ taskAttemptId, time }: ListenerEvents["onTaskStart"]): void {
    this.running.set(taskAttemptId, time);
  }

  taskEnded({ taskAttemptId, partitionId, time, status, metrics }: ListenerEvents["onTaskEnd"]): void {
    const start = this.running.get(taskAttemptId) ?? time;
    this.running.delete(taskAttemptId);
    if (status !== "succeeded" || this.finished.has(partitionId)) return;
    this.finished.add(partitionId);
    this.taskTime += time - start;
    this.records += metrics?.inputRecords ?? 0;
    this.bytes += (metrics?.inputBytes ?? 0) + (metrics?.shuffleReadBytes ?? 0);
    this.lastEnd = time;
  }

  /** Such as "Stage 0 [=====>    ] 3/8  1.2M records/s  4s left  count at job.ts:7". */
  describe(now: number, columns: number): string {
    const { stageId, numTasks, name, time } = this.stage;
    const done = Math.min(this.finished.size, numTasks);
    const bar = ">".padStart(Math.floor((BAR_WIDTH * done) / Math.max(1, numTasks)) + 1, "=").padEnd(BAR_WIDTH);
    const pace = done === 0 ? duration(now - time) : `${this.rate()}  ${this.timeLeft(now)}`;
    const figures = `Stage ${stageId} [${bar.slice(0, BAR_WIDTH)}] ${done}/${numTasks}  ${pace}`;
    const line = columns - figures.length < MIN_NAME_WIDTH ? figures : `${figures}  ${name.replace(/\p{Cc}/gu, " ")}`;
    return line.slice(0, columns);
  }

  private rate(): string {
    const perSecond = (amount: number): string =>
      compact((1000 * amount) / Math.max(1, this.lastEnd - this.stage.time));
    if (this.records > 0) return `${perSecond(this.records)} records/s`;
    return this.bytes > 0 ? `${perSecond(this.bytes)}B/s` : `${perSecond(this.finished.size)} tasks/s`;
  }

  /** Takes the tasks to come to be like those that have ended. Stragglers make that untrue, and get no promise. */
  private timeLeft(now: number): string {
    const mean = this.taskTime / this.finished.size;
    let work = (this.stage.numTasks - this.finished.size) * mean;
    for (const start of this.running.values()) work -= Math.min(mean, now - start);
    if (work < 1) return `${duration(now - this.stage.time)} so far`;
    return `${duration(work / Math.max(1, this.running.size))} left`;
  }
}
