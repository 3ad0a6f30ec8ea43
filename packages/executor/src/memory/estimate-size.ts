const SAMPLED_ELEMENTS = 8;
const MAX_DEPTH = 6;

/**
 * Roughly the heap bytes that a value holds, in time that does not grow with it: collections are sampled, and what
 * lies very deep (or in a cycle) is left out.
 */
export function estimateSize(value: unknown, depth = 0): number {
  if (typeof value === "string") return 32 + value.length * 1.25;
  if (typeof value === "number") return (value | 0) === value ? 8 : 24;
  if (typeof value === "bigint") return 40;
  if (typeof value !== "object" || value === null || depth >= MAX_DEPTH) return 8;
  if (Array.isArray(value)) return 56 + sampledSize(value, depth + 1);
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return 200 + value.byteLength;
  if (value instanceof Map || value instanceof Set) {
    const first: unknown[] = [];
    for (const entry of value) if (first.push(entry) === SAMPLED_ELEMENTS) break;
    return 200 + value.size * (24 + sampledSize(first, depth + 1) / Math.max(1, first.length));
  }
  if (value instanceof Date) return 104;
  let size = 32;
  for (const key of Reflect.ownKeys(value))
    size += estimateSize(Reflect.getOwnPropertyDescriptor(value, key)?.value, depth + 1);
  return size;
}

/** The estimated size of all the elements, from a few that are evenly spaced and include the last. */
export function sampledSize(elements: readonly unknown[], depth = 0): number {
  const { length } = elements;
  // A short array is usually a row, whose fields are not alike.
  const samples = length <= 4 * SAMPLED_ELEMENTS && depth < 3 ? length : Math.min(length, SAMPLED_ELEMENTS + 1);
  let size = 0;
  for (let i = 1; i <= samples; i++) size += estimateSize(elements[Math.ceil((i * length) / samples) - 1], depth);
  return samples === 0 ? 0 : (size * length) / samples;
}
