/**
 * Records mostly share one structure, so a block is first tried as columns: all keys in one string, all values in one
 * typed array. A column is a MessagePack array that starts with one of these.
 */
export const Column = {
  Bytes: 0,
  Integers: 1,
  Doubles: 2,
  Strings: 3,
  Plain: 4,
  Nullable: 5,
  Tuples: 6,
  Lists: 7,
  Objects: 8,
  RecordType: 9,
  Dates: 10,
} as const;
