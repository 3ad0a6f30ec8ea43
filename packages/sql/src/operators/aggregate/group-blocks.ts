// Groups travel as they lie in their table, so that merging them makes no string and no row.
import { decodeRecords, encodeRecords, type ShuffleBlock } from "#executor";
import { BlockReader, packBlock } from "../batch/block.js";
import { bucketOf, rowsByBucket } from "../batch/buckets.js";
import type { GroupTable } from "./group-table.js";

const GROUPS_IN_BLOCK = 4096;
const NOTHING = new Uint8Array(0);

type Carry = [position: number, value: bigint];

/** Encodes every group, dealt to buckets by key, and empties the table. */
export function* exportGroups(table: GroupTable, buckets: number, seed: number): Generator<ShuffleBlock> {
  for (const [bucket, groups] of rowsByBucket(bucketsOf(table, buckets, seed), buckets, GROUPS_IN_BLOCK)) {
    yield [bucket, encodeGroups(table, groups)];
  }
  table.clear();
}

function bucketsOf({ keys, size }: GroupTable, buckets: number, seed: number): Int32Array {
  const result = new Int32Array(size);
  if (buckets > 1)
    for (let group = 0; group < size; group++) result[group] = bucketOf(keys.hashOf(group), buckets, seed);
  return result;
}

function encodeGroups(table: GroupTable, groups: Int32Array): Uint8Array {
  const { starts, words } = table.keys;
  const slots = table.layout.slots.length;
  const objectCount = table.layout.aggregators.length;
  let wordCount = 0;
  for (let i = 0; i < groups.length; i++) wordCount += starts[groups[i] + 1] - starts[groups[i]];
  const keys = new Int32Array(wordCount);
  const numbers = new Float64Array(groups.length * slots);
  const objects: unknown[] = [];
  const carries: Carry[] = [];
  for (let i = 0, at = 0; i < groups.length; i++) {
    const group = groups[i];
    const end = starts[group + 1] - 1;
    keys[at++] = end - starts[group];
    for (let word = starts[group]; word < end; word++) keys[at++] = words[word];
    for (let slot = 0; slot < slots; slot++) {
      numbers[i * slots + slot] = table.numbers[group * slots + slot];
      const carried = table.carries.size === 0 ? undefined : table.carries.get(group * slots + slot);
      if (carried !== undefined) carries.push([i * slots + slot, carried]);
    }
    for (let k = 0; k < objectCount; k++) objects.push(table.objects[group * objectCount + k]);
  }
  return packBlock([keys, numbers, ...[objects, carries].map((list) => (list.length ? encodeRecords(list) : NOTHING))]);
}

/** Adds the groups of a block to a table. */
export function mergeGroups(table: GroupTable, block: Uint8Array): void {
  const reader = new BlockReader(block);
  const [words, numbers] = [reader.ints(), reader.doubles()];
  const [objects, carries] = [reader.bytes(), reader.bytes()].map((bytes) =>
    bytes.length ? decodeRecords(bytes) : [],
  );
  const { keys } = table;
  const { slots, aggregators } = table.layout;
  for (let i = 0, at = 0, carry = 0; at < words.length; i++, at += words[at] + 1) {
    const group = keys.intern(keys.putWords(words, at + 1, words[at]));
    const isNew = group === table.size;
    if (isNew) table.addGroup();
    for (let slot = 0; slot < slots.length; slot++) {
      const from = i * slots.length + slot;
      const to = group * slots.length + slot;
      table.mergeNumber(to, slots[slot], numbers[from]);
      if (carry < carries.length && (carries[carry] as Carry)[0] === from)
        table.carry(to, (carries[carry++] as Carry)[1]);
    }
    for (let k = 0; k < aggregators.length; k++) {
      const state = objects[i * aggregators.length + k];
      const to = group * aggregators.length + k;
      table.objects[to] = isNew ? state : aggregators[k].merge(table.objects[to], state);
    }
  }
}
