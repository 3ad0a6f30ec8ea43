import type { Bar, Lane } from "../documents.js";

const MAX_BARS = 400;
const MIN_BARS_PER_LANE = 4;

/**
 * A stage's attempts by worker, in bounded memory. When there are too many bars, short neighbours are merged, and so
 * the long tasks, which are what a reader looks for, keep a bar of their own.
 */
export class Timeline {
  private readonly byWorker = new Map<string, Bar[]>();
  private count = 0;
  /** The longest that a merged bar may be, in milliseconds. */
  private grain = 0;

  add(worker: string, bar: Bar): void {
    const bars = this.byWorker.get(worker) ?? [];
    this.byWorker.set(worker, bars);
    this.append(bars, bar);
    while (this.count > Math.max(MAX_BARS, MIN_BARS_PER_LANE * this.byWorker.size)) this.coarsen();
  }

  lanes(): Lane[] {
    return [...this.byWorker]
      .map(([name, bars]) => ({ name, bars }))
      .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  }

  private append(bars: Bar[], bar: Bar): void {
    const last = bars.at(-1);
    if (!last || bar.end - last.start >= this.grain) {
      bars.push(bar);
      this.count++;
      return;
    }
    last.end = bar.end;
    last.tasks += bar.tasks;
    if (bar.state === "failed") last.state = "failed";
  }

  private coarsen(): void {
    this.grain = this.grain * 2 || 1;
    this.count = 0;
    for (const bars of this.byWorker.values()) for (const bar of bars.splice(0)) this.append(bars, bar);
  }
}
