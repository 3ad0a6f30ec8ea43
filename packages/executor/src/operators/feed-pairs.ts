import { LOOKAHEAD } from "../keys/key-table.js";
import type { Records } from "../pipeline/records.js";
import { decodePairs } from "../shuffle/pair-blocks.js";
import { asPair } from "../keys/pair.js";

/** Takes pairs in order: singly, or many at a time, which is faster. */
export interface PairSink {
  add(key: unknown, value: unknown): void;
  addAll(keys: readonly unknown[], values: readonly unknown[]): void;
}

const LONGEST_WAITING_STRING = 1024;

/** An object could be large, or be changed by the code that made it while it waits. */
const canWait = (value: unknown): boolean =>
  typeof value === "string" ? value.length <= LONGEST_WAITING_STRING : typeof value !== "object" || value === null;

/** Gives users' pairs to a sink. Small ones wait until there are many. */
export async function feedPairs(records: Records<unknown>, sink: PairSink): Promise<void> {
  let keys = new Array<unknown>(LOOKAHEAD);
  let values = new Array<unknown>(LOOKAHEAD);
  let waiting = 0;
  const flush = (): void => {
    keys.length = values.length = waiting;
    sink.addAll(keys, values);
    // New arrays are young, so storing in them costs the garbage collector nothing.
    keys = new Array<unknown>(LOOKAHEAD);
    values = new Array<unknown>(LOOKAHEAD);
    waiting = 0;
  };
  await records.forEach((record) => {
    const pair = asPair(record);
    const key = pair[0];
    const value = pair[1];
    if (canWait(key) && canWait(value)) {
      keys[waiting] = key;
      values[waiting] = value;
      if (++waiting === LOOKAHEAD) flush();
      return;
    }
    if (waiting > 0) flush();
    sink.add(key, value);
  });
  flush();
}

/** Gives a shuffle's blocks of pairs to a sink. */
export function feedPairBlocks(blocks: Records<unknown>, sink: Pick<PairSink, "addAll">): Promise<void> {
  return blocks.forEach((block) => sink.addAll(...decodePairs(block as Uint8Array)));
}
