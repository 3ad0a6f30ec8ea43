import { partitionFunction, type Partitioning, partitionOfHash } from "../keys/partitioning.js";
import { scramble } from "../keys/hash-key.js";
import { BucketBuffers, writeInOrder } from "../shuffle/bucket-buffers.js";
import { CombiningTable } from "../shuffle/combining-table.js";
import { PairBuffers } from "../shuffle/pair-blocks.js";
import type { ShuffleBlock, ShuffleWriter } from "../task/task.js";
import { combinerOf, type Combining } from "./combining.js";
import { asPair } from "./pair.js";

export const writeBlocks: ShuffleWriter<undefined, ShuffleBlock> = (_, blocks, write) =>
  blocks.forEach(([bucket, bytes]) => write(bucket, bytes));

/** Deals records out in turn, from a bucket that depends on the partition alone. */
export const writeRoundRobin: ShuffleWriter<number, unknown> = async (count, records, write, task) => {
  const buffers = new BucketBuffers(count, write);
  let bucket = partitionOfHash(scramble(task.partitionId), count);
  await records.forEach((record) => {
    buffers.add(bucket, record);
    if (++bucket === count) bucket = 0;
  });
  buffers.flush();
};

export const writePairs: ShuffleWriter<Partitioning, unknown> = async (partitioning, records, write) => {
  const buffers = new PairBuffers(partitioning.count, write);
  const partitionOf = partitionFunction(partitioning);
  await records.forEach((record) => {
    const pair = asPair(record);
    buffers.addPair(partitionOf(pair[0]), pair[0], pair[1]);
  });
  buffers.flush();
};

/** After this many records, combining goes on only if at least one in ten has met its key before. */
const TRIAL_RECORDS = 200_000;
const USEFUL_RATIO = 0.9;

/** Writes pairs of key and combiner. A key may be written more than once, so a full table is simply emptied. */
export const writeCombined: ShuffleWriter<{ partitioning: Partitioning; combining: Combining }, unknown> = async (
  { partitioning, combining },
  records,
  write,
  task,
) => {
  const buffers = new PairBuffers(partitioning.count, write);
  const partitionOf = partitionFunction(partitioning);
  const { create, add } = combinerOf(combining);
  const drain = (): void => {
    const { combiners, table } = held;
    const hashes = partitioning.kind === "hash" ? table.hashes() : undefined;
    table.keys.forEach((key, i) => {
      buffers.addPair(hashes ? partitionOfHash(hashes[i], partitioning.count) : partitionOf(key), key, combiners[i]);
    });
    held.clear();
  };
  const held = new CombiningTable<unknown>(task.reserveMemory(), drain);
  let useful = true;
  await records.forEach((record) => {
    const pair = asPair(record);
    if (!useful) return buffers.addPair(partitionOf(pair[0]), pair[0], create(pair[1]));
    held.add(pair[0], pair[1], create, add);
    if (held.updates !== TRIAL_RECORDS || held.combiners.length < TRIAL_RECORDS * USEFUL_RATIO) return;
    useful = false;
    drain();
  });
  drain();
  buffers.flush();
};

/** Sends the records of each `size` neighbouring partitions to one bucket. */
export const writeToGroup: ShuffleWriter<number, unknown> = (size, records, write, task) =>
  writeInOrder(undefined, records, (_, bytes) => write(Math.floor(task.partitionId / size), bytes));
