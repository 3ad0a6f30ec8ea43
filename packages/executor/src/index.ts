export type { StorageFlags } from "./cache/storage-flags.js";
export type { Partitioner, Partitioning } from "./keys/partitioning.js";
export { identityOrder, radixOrder } from "./keys/radix-order.js";
export { estimateSize } from "./memory/estimate-size.js";
export { SizeTracker } from "./memory/size-tracker.js";
export { bundleUrl, loadReference, type ModuleReference, referencesTo } from "./module-reference.js";
export { compileFunction } from "./pipeline/compile.js";
export { CHUNK_RECORDS, STOP } from "./pipeline/fuse.js";
export { isSync, Records } from "./pipeline/records.js";
export type * from "./task/task.js";
export type CoreOperators = typeof import("./core-operators.entry.js");
export * from "./closure/index.js";
export * from "./codec/index.js";
export { createLocalFolder, removeLocalFolder } from "./host/local-folder.js";
export { type OutputSink, WorkerPool } from "./host/worker-pool.js";
export { type Comparator, type KeyOrder, keyOrder } from "./keys/compare-keys.js";
export { hashKey } from "./keys/hash-key.js";
export { partitionFunction } from "./keys/partitioning.js";
export type { CogroupOutput } from "./operators/by-key.js";
export { type Combining, copier } from "./operators/combining.js";
export type { PartitionResult } from "./operators/narrow.js";
export { seededRandom } from "./operators/random.js";
export { resultTooLarge } from "./operators/sinks.js";
export type { Moments } from "./operators/statistics.js";
export { asyncFunctionError } from "./pipeline/callback-results.js";
export {
  booleanSetting,
  bytesSetting,
  durationSetting,
  integerSetting,
  memoryBudget,
  numberSetting,
} from "./settings.js";
export { accumulation, type AccumulatorParam, type AccumulatorState } from "./shared/task-accumulator.js";
export type { BlockFile } from "./shuffle/block-file.js";
export { BlockFileReader } from "./shuffle/block-file-reader.js";
export { ExternalSorter } from "./spill/external-sorter.js";
export { mergeRuns } from "./spill/merge-runs.js";
export { type Extent, SpillFile } from "./spill/spill-file.js";
export type * from "./task/protocol.js";
export { TaskContext } from "./task/task-context.js";
export { KeyTable } from "./keys/key-table.js";
export { asPair } from "./keys/pair.js";
export { sortedPositions } from "./keys/sort-keys.js";
export * from "./cluster/index.js";
