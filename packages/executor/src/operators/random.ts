import { hashKey, scramble } from "../keys/hash-key.js";

/** Uniform numbers in [0, 1), the same for the same seed and stream, so that a retried task draws the same sample. */
export function seededRandom(seed: number, stream: number): () => number {
  // A small fast counting generator (sfc32).
  let a = scramble(hashKey(seed));
  let b = scramble(stream + 0x632be5ab);
  let c = scramble(a ^ b);
  let counter = 1;
  const next = (): number => {
    const result = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + result) | 0;
    return (result >>> 0) / 2 ** 32;
  };
  for (let i = 0; i < 12; i++) next();
  return next;
}
