import type { CacheChange, PartitionSpec } from "#executor";
import type { Backend } from "../backends/backend.js";
import type { LineageNode } from "../lineage/node.js";
import type { ListenerBus } from "../listeners/listener-bus.js";

/** Knows which executor holds each cached partition, and drops those of nodes that have become garbage. */
export class CacheTracker {
  /** By node, then by partition. */
  private readonly holders = new Map<number, Map<number, string>>();
  private readonly garbage = new FinalizationRegistry<number>((nodeId) => this.drop(nodeId));

  constructor(
    private readonly applicationId: string,
    private readonly backend: Backend,
    private readonly events: ListenerBus,
  ) {}

  /** What the keys of a persisted node's partitions start with. */
  track(node: LineageNode): string {
    if (!this.holders.has(node.id)) {
      this.holders.set(node.id, new Map());
      this.garbage.register(node, node.id);
    }
    return this.prefix(node.id);
  }

  drop(nodeId: number): void {
    if (!this.holders.delete(nodeId)) return;
    this.backend.release(this.prefix(nodeId));
    this.events.emit("onUnpersist", () => ({ time: Date.now(), stepId: nodeId }));
  }

  update(executorId: string, changes: readonly CacheChange[]): void {
    for (const { key, memoryBytes, diskBytes } of changes) {
      const [application, , stepId, partitionId] = key.split("/").map((part, i) => (i < 2 ? part : Number(part))) as [
        string,
        string,
        number,
        number,
      ];
      if (application !== this.applicationId) continue;
      const holders = this.holders.get(stepId);
      const present = memoryBytes + diskBytes > 0;
      // A task that was under way when its RDD was unpersisted has still stored its partition.
      if (!holders && present) this.backend.release(this.prefix(stepId));
      if (!holders) continue;
      if (present) holders.set(partitionId, executorId);
      else if (holders.get(partitionId) === executorId) holders.delete(partitionId);
      this.events.emit("onBlockUpdated", () => ({
        time: Date.now(),
        stepId,
        partitionId,
        executorId,
        memoryBytes,
        diskBytes,
      }));
    }
  }

  /** The holder of the cached partition that is nearest to the end of a task. */
  preferredExecutor(partitions: readonly PartitionSpec[]): string | undefined {
    if (this.holders.size === 0) return undefined;
    for (const { nodeId, index } of partitions) {
      const holder = this.holders.get(nodeId)?.get(index);
      if (holder !== undefined) return holder;
    }
    return undefined;
  }

  private prefix(nodeId: number): string {
    return `${this.applicationId}/cache/${nodeId}/`;
  }
}
