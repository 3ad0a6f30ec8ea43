/**
 * Brings the start of a value into the processor's cache, since its type is kept there. The result must be used, or V8
 * drops the read.
 */
export const touch = (value: unknown): number => (typeof value === "string" ? 1 : 0);

/** The characters of a substring lie elsewhere, in the string that it was cut from. */
export const touchContent = (value: unknown): number =>
  typeof value === "string" && value.length > 0 ? value.charCodeAt(0) + value.charCodeAt(value.length - 1) : 0;
