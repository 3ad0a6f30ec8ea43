import { getHeapSpaceStatistics } from "node:v8";
import { resourceLimits } from "node:worker_threads";
import { HEAP_CHECK, type HeapVerdict } from "../task/host-messages.js";

const MIB = 1024 * 1024;
const NEARLY_FULL = 0.75;

/** Growing arrays that are smaller than this stay within the 16 MiB that Node allows a thread to stop in. */
const HARMLESS_BYTES = 16 * MIB;

/** V8 also aborts the process when an array of this size, 112 million elements, grows once more. */
const LONGEST_ARRAY = 850 * MIB;

/** Lets the host's HeapWatch ask about this thread's heap. */
export function offerHeapCheck(): void {
  const limit = (resourceLimits.maxOldGenerationSizeMb ?? Infinity) * MIB;
  const check = (): HeapVerdict => {
    const used = new Map(getHeapSpaceStatistics().map((space) => [space.space_name, space.space_used_size]));
    const [fresh, large, small] = ["new_large_object_space", "large_object_space", "old_space"].map(
      (name) => used.get(name) ?? 0,
    );
    if (fresh >= Math.min(limit, LONGEST_ARRAY)) return "doomed";
    return fresh + large > HARMLESS_BYTES && fresh + large + small > limit * NEARLY_FULL ? "near" : "safe";
  };
  Object.defineProperty(globalThis, HEAP_CHECK, { value: check });
}
