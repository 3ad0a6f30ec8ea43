// XXH64 over unsigned 64-bit bigints. The WebAssembly libraries start asynchronously, which a function called from
// generated code cannot wait for.

const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint): bigint => wrap(value << bits) | (value >> (64n - bits));
const round = (lane: bigint, input: bigint): bigint => wrap(rotate(wrap(lane + input * PRIME_2), 31n) * PRIME_1);
const mixLong = (hash: bigint, value: bigint): bigint => wrap(rotate(hash ^ round(0n, value), 27n) * PRIME_1 + PRIME_4);
const mixInt = (hash: bigint, value: number): bigint =>
  wrap(rotate(hash ^ wrap(BigInt(value >>> 0) * PRIME_1), 23n) * PRIME_2 + PRIME_3);

function finish(state: bigint): bigint {
  let hash = wrap((state ^ (state >> 33n)) * PRIME_2);
  hash = wrap((hash ^ (hash >> 29n)) * PRIME_3);
  return hash ^ (hash >> 32n);
}

/** Digests the whole 32-byte stripes of the input. */
function stripes(view: DataView, seed: bigint): bigint {
  const lanes = [wrap(seed + PRIME_1 + PRIME_2), wrap(seed + PRIME_2), seed, wrap(seed - PRIME_1)];
  for (let at = 0; at + 32 <= view.byteLength; at += 32) {
    for (let lane = 0; lane < 4; lane++) lanes[lane] = round(lanes[lane], view.getBigUint64(at + lane * 8, true));
  }
  const sum = wrap(rotate(lanes[0], 1n) + rotate(lanes[1], 7n) + rotate(lanes[2], 12n) + rotate(lanes[3], 18n));
  return lanes.reduce((hash, lane) => wrap((hash ^ round(0n, lane)) * PRIME_1 + PRIME_4), sum);
}

export const xxhash64 = {
  int: (value: number, seed: bigint): bigint => finish(mixInt(wrap(seed + PRIME_5 + 4n), value)),

  long: (low: number, high: number, seed: bigint): bigint =>
    finish(mixLong(wrap(seed + PRIME_5 + 8n), (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0))),

  bytes(bytes: Uint8Array, length: number, seed: bigint): bigint {
    const view = new DataView(bytes.buffer, bytes.byteOffset, length);
    let hash = wrap((length >= 32 ? stripes(view, seed) : seed + PRIME_5) + BigInt(length));
    let at = length - (length % 32);
    for (; at + 8 <= length; at += 8) hash = mixLong(hash, view.getBigUint64(at, true));
    for (; at + 4 <= length; at += 4) hash = mixInt(hash, view.getInt32(at, true));
    for (; at < length; at++) hash = wrap(rotate(hash ^ wrap(BigInt(bytes[at]) * PRIME_5), 11n) * PRIME_1);
    return finish(hash);
  },
};
