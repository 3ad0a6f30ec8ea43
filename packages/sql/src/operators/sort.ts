import { ExternalSorter, type Partition, Records, sortPairs, type Task } from "#executor";
import { type Batch, rowsOf, valueAt } from "../sources/batch.js";
import type { Value } from "../types/value.js";
import { decodeBatch } from "./batch/batch-codec.js";
import { type OrderKey, type Row, rowComparator } from "./row-order.js";

export interface SortArgs {
  readonly order: readonly OrderKey[];
}

/** Sorts a partition, on disk if it must. Ties keep their order. */
export async function sortRows({ order }: SortArgs, { inputs }: Partition<Batch>, task: Task): Promise<Records<Row>> {
  const compare = rowComparator(order);
  const sorter = new ExternalSorter<Row>(task, compare, (rows) => presorted(rows, order[0]).sort(compare));
  await (
    await inputs[0]()
  ).forEach((batch) => {
    for (const row of rowsOf(batch)) sorter.add(row);
  });
  return Records.fromChunks(sorter.chunks());
}

/** Nearly in order, by a radix sort on the first key, which leaves a comparison sort little to do but break ties. */
function presorted(rows: Row[], { ordinal, ascending, nullsFirst }: OrderKey): Row[] {
  const nulls: Row[] = [];
  const pairs: [Value, Row][] = [];
  for (const row of rows) {
    const key = row[ordinal];
    if (key === null) nulls.push(row);
    else if (typeof key === "number" || typeof key === "string") pairs.push([key, row]);
    else return rows;
  }
  const sorted = sortPairs(pairs, { ascending }).map((pair) => pair[1] as Row);
  return nullsFirst ? nulls.concat(sorted) : sorted.concat(nulls);
}

/** The first `count` rows of a partition in an order. Only a row that may be among them is ever made. */
export async function topRows(
  { order, count }: SortArgs & { count: number },
  { inputs }: Partition<Batch>,
): Promise<Records<Row>> {
  const compare = rowComparator(order);
  const best: Row[] = [];
  const candidate: Value[] = [];
  let worst: Row | undefined;
  const trim = (): void => {
    best.sort(compare).splice(count);
    worst = best[count - 1];
  };
  await (
    await inputs[0]()
  ).forEach(({ length, columns }) => {
    for (let row = 0; row < length; row++) {
      for (const { ordinal } of order) candidate[ordinal] = valueAt(columns[ordinal], row);
      if (worst && compare(candidate, worst) >= 0) continue;
      if (best.push(columns.map((column) => valueAt(column, row))) >= 2 * count + 64) trim();
    }
  });
  trim();
  return Records.of(best);
}

/** The keys of evenly spaced rows of a partition, each of which stands for `weight` rows. */
export async function sampleKeys(
  { order, count }: SortArgs & { count: number },
  blocks: Records<Uint8Array>,
): Promise<{ keys: Row[]; weight: number }> {
  const ordinals = order.map(({ ordinal }) => ordinal);
  let keys: Row[] = [];
  let weight = 1;
  let skip = 0;
  await blocks.forEach((block) => {
    const { length, columns } = decodeBatch(block, ordinals);
    for (; skip < length; skip += weight) {
      if (keys.push(columns.map((column) => valueAt(column, skip))) < 2 * count) continue;
      keys = keys.filter((_, i) => i % 2 === 1);
      // An odd stride does not fall in step with keys that alternate.
      weight = weight * 2 + 1;
    }
    skip -= length;
  });
  return { keys, weight };
}
