import type { Action, Operator } from "../task/task.js";
import { asPair } from "../keys/pair.js";
import { seededRandom } from "./random.js";

/** Keeps the records whose draw lies in [from, to). Ranges that do not overlap split the records between them. */
export const sampleRange: Operator<{ from: number; to: number; seed: number }, unknown, unknown> = async (
  { from, to, seed },
  { inputs, index },
) => {
  const random = seededRandom(seed, index);
  return (await inputs[0]()).filter(() => {
    const draw = random();
    return draw >= from && draw < to;
  });
};

/** Repeats each record a Poisson-distributed number of times, by counting arrivals in one unit of time. */
export const sampleWithReplacement: Operator<{ fraction: number; seed: number }, unknown, unknown> = async (
  { fraction, seed },
  { inputs, index },
) => {
  const random = seededRandom(seed, index);
  const gap = (): number => -Math.log(1 - random());
  let untilNext = gap();
  return (await inputs[0]()).flatMap((record) => {
    const copies: unknown[] = [];
    for (untilNext -= fraction; untilNext < 0; untilNext += gap()) copies.push(record);
    return copies;
  });
};

/** A uniform sample of a partition, and how many records it stands for. */
export interface Reservoir<T = unknown> {
  readonly count: number;
  readonly sample: T[];
}

export const reservoir: Action<{ size: number; seed: number; keysOnly: boolean }, unknown, Reservoir> = async (
  { size, seed, keysOnly },
  records,
  task,
) => {
  const random = seededRandom(seed, task.partitionId);
  const sample: unknown[] = [];
  let count = 0;
  await records.forEach((record) => {
    const at = count++ < size ? count - 1 : Math.floor(random() * count);
    if (at < size) sample[at] = keysOnly ? asPair(record)[0] : record;
  });
  return { count, sample };
};

/** Keeps the records at given positions of each partition. Positions ascend, and may repeat. */
export const pickPositions: Operator<readonly (readonly number[])[], unknown, unknown> = async (
  all,
  { inputs, index },
) => {
  const positions = all[index];
  let position = 0;
  let next = 0;
  return (await inputs[0]()).flatMap((record) => {
    const copies: unknown[] = [];
    for (; positions[next] === position; next++) copies.push(record);
    position++;
    return copies;
  });
};
