/**
 * A whole number that is a `number` when it is a safe integer (never -0) and a `bigint` only otherwise, so that `===`,
 * `<` and Map keys work across the whole range. `toLong` restores that form after bigint arithmetic.
 */
export type Long = number | bigint;

/**
 * A value inside the engine. It is never undefined and never mutated.
 *
 * | Type | Value |
 * |---|---|
 * | TINYINT, SMALLINT, INT, DOUBLE, FLOAT (after `Math.fround`) | number |
 * | BIGINT; DECIMAL (unscaled) | Long |
 * | DATE; year-month interval | number of days since 1970; of months |
 * | TIMESTAMP, TIMESTAMP_NTZ; day-time interval | Long of microseconds |
 * | calendar interval | `[months, days, microseconds]` |
 * | ARRAY, STRUCT; MAP | array; `[keys, values]` |
 */
export type Value = null | boolean | number | bigint | string | Uint8Array | readonly Value[];

export type MapValue = readonly [keys: readonly Value[], values: readonly Value[]];
export type CalendarIntervalValue = readonly [months: number, days: number, microseconds: Long];

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const MIN_SAFE = -MAX_SAFE;

export function toLong(value: bigint): Long {
  return value <= MAX_SAFE && value >= MIN_SAFE ? Number(value) : value;
}
