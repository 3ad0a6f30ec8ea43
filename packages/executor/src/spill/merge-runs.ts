import { CHUNK_RECORDS } from "../pipeline/fuse.js";

interface Cursor<T> {
  readonly rank: number;
  readonly chunks: Iterator<readonly T[]>;
  chunk: readonly T[];
  position: number;
  head: T;
}

/** Merges sorted runs of non-empty chunks. Of equal records, those of the earlier run come first. */
export function* mergeRuns<T>(
  runs: readonly Iterator<readonly T[]>[],
  compare: (a: T, b: T) => number,
): Generator<readonly T[]> {
  const order = (a: Cursor<T>, b: Cursor<T>): number => compare(a.head, b.head) || a.rank - b.rank;
  const heap: Cursor<T>[] = [];
  runs.forEach((chunks, rank) => {
    const first = chunks.next();
    if (!first.done) heap.push({ rank, chunks, chunk: first.value, position: 0, head: first.value[0] });
  });
  heap.sort(order);
  while (heap.length > 0) {
    const out: T[] = [];
    // Handing the output on whenever a block ends bounds it in bytes too, however large the records are.
    for (let blockEnded = false; !blockEnded && out.length < CHUNK_RECORDS;) {
      let top = heap[0];
      out.push(top.head);
      blockEnded = ++top.position === top.chunk.length;
      if (blockEnded) {
        const next = top.chunks.next();
        if (next.done) {
          top = heap[heap.length - 1];
          if (--heap.length === 0) break;
        } else {
          top.chunk = next.value;
          top.position = 0;
        }
      }
      top.head = top.chunk[top.position];
      siftDown(heap, top, order);
    }
    yield out;
  }
}

/** Puts `item` in the place of a binary heap's root, and restores the order. */
function siftDown<T>(heap: T[], item: T, order: (a: T, b: T) => number): void {
  let at = 0;
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && order(heap[child + 1], heap[child]) < 0) child++;
    if (order(item, heap[child]) <= 0) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = item;
}
