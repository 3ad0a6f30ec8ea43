/**
 * Brings the start of a value into the processor's cache, since its type is kept there. The result must be used, or V8
 * drops the read.
 */
export const touch = (value: unknown): number => (typeof value === "string" ? 1 : 0);
