import type { MemoryReservation, ShuffleBlock, Task } from "#executor";
import type { Sink } from "../sink.js";
import { exportGroups } from "./group-blocks.js";
import type { GroupLayout } from "./group-layout.js";
import { GroupTable } from "./group-table.js";

/** With this many groups, and nearly as few rows, looking keys up costs more than it saves. */
const GROUPS_TO_JUDGE = 1 << 17;
const USELESS_RATIO = 0.9;
const UNSEARCHED_GROUPS = 1 << 15;

/** Aggregates before a shuffle. It never spills: groups that do not fit go into the shuffle early. */
export class PartialAggregation implements Sink<ShuffleBlock> {
  readonly target: GroupTable;
  private readonly memory: MemoryReservation;

  constructor(
    layout: GroupLayout,
    private readonly buckets: number,
    task: Task,
  ) {
    this.target = new GroupTable(layout);
    this.memory = task.reserveMemory();
  }

  drain(): Iterable<ShuffleBlock> {
    const { target } = this;
    if (target.size >= GROUPS_TO_JUDGE && target.size > target.rows * USELESS_RATIO) target.keys.searching = false;
    const isFull = !this.memory.resize(target.bytes) || (!target.keys.searching && target.size >= UNSEARCHED_GROUPS);
    return isFull ? exportGroups(target, this.buckets, 0) : [];
  }

  *finish(): Generator<ShuffleBlock> {
    if (this.target.rows > 0) yield* exportGroups(this.target, this.buckets, 0);
    this.memory.release();
  }
}
