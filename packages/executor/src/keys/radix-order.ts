const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

/** Reorders `order`, stably, so that `words[order[i]]` ascends. */
export function radixOrder(order: Uint32Array, words: Uint32Array): void {
  const { length } = order;
  // Words move with their indexes, so that each pass reads memory in sequence.
  let from = new Uint32Array(2 * length);
  let varying = 0;
  for (let i = 0; i < length; i++) {
    varying |= (from[2 * i] = words[order[i]]) ^ from[0];
    from[2 * i + 1] = order[i];
  }
  if (varying === 0) return;
  let to = new Uint32Array(2 * length);
  const starts = new Uint32Array(DIGITS);
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    if (((varying >>> shift) & (DIGITS - 1)) === 0) continue;
    starts.fill(0);
    for (let i = 0; i < from.length; i += 2) starts[(from[i] >>> shift) & (DIGITS - 1)] += 2;
    for (let digit = 0, sum = 0; digit < DIGITS; digit++) {
      sum += starts[digit];
      starts[digit] = sum - starts[digit];
    }
    for (let i = 0; i < from.length; i += 2) {
      const at = (starts[(from[i] >>> shift) & (DIGITS - 1)] += 2) - 2;
      to[at] = from[i];
      to[at + 1] = from[i + 1];
    }
    [from, to] = [to, from];
  }
  for (let i = 0; i < length; i++) order[i] = from[2 * i + 1];
}

export function identityOrder(length: number): Uint32Array {
  const order = new Uint32Array(length);
  for (let i = 0; i < length; i++) order[i] = i;
  return order;
}
