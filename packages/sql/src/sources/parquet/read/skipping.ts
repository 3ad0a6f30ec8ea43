import { isUtf8 } from "node:buffer";
import { type DataType, isFloating } from "../../../types/data-type.js";
import type { Value } from "../../../types/value.js";
import { comparatorFor } from "../../../values/compare.js";
import type { ComparisonOperator, Filter } from "../../filter.js";
import { ByteReader } from "../byte-reader.js";
import { Converted, Physical, plainWidth, type RowGroup, type Statistics } from "../metadata/structures.js";
import type { ChunkReader } from "./chunk-reader.js";
import { meaningOf } from "./leaf-type.js";
import { Scratch } from "./vectors.js";

/** What is known of one column in one row group. */
export interface ColumnRange {
  readonly mayHaveNulls: boolean;
  readonly mayHaveValues: boolean;
  /** No value is outside these, though neither need occur. */
  readonly bounds?: { readonly min: Value; readonly max: Value; readonly type: DataType };
}

export const ONLY_NULLS: ColumnRange = { mayHaveNulls: true, mayHaveValues: false };
export const UNKNOWN_RANGE: ColumnRange = { mayHaveNulls: true, mayHaveValues: true };

export function rangeOf(chunk: ChunkReader, type: DataType, { columns, rowCount }: RowGroup): ColumnRange {
  const statistics = columns[chunk.leaf.index].metadata?.statistics ?? {};
  const { nullCount } = statistics;
  return {
    mayHaveNulls: nullCount !== 0,
    mayHaveValues: nullCount !== rowCount,
    bounds: boundsOf(chunk, type, statistics),
  };
}

function boundsOf(
  { leaf: { element }, decode }: ChunkReader,
  type: DataType,
  statistics: Statistics,
): ColumnRange["bounds"] {
  const { physical, converted } = element;
  const { integer, uuid } = meaningOf(element);
  if (!decode || physical === Physical.int96 || converted === Converted.interval) return undefined;
  // The older fields compare as signed numbers, which is the wrong order for bytes and unsigned types.
  const signed = physical !== Physical.bytes && physical !== Physical.fixed && integer?.signed !== false && !uuid;
  const width = plainWidth(element);
  const valueOf = (bytes: Buffer | undefined): Value => {
    if (!bytes || (width > 0 && bytes.length !== width) || (type.kind === "string" && !uuid && !isUtf8(bytes)))
      return null;
    const length = Buffer.alloc(width === 0 ? 4 : 0);
    if (width === 0) length.writeInt32LE(bytes.length);
    try {
      return decode(new ByteReader(Buffer.concat([length, bytes])), 1, new Scratch())[0];
    } catch {
      // A bound that does not fit the wanted type says nothing.
      return null;
    }
  };
  const min = valueOf(statistics.min ?? (signed ? statistics.signedMin : undefined));
  const max = valueOf(statistics.max ?? (signed ? statistics.signedMax : undefined));
  if (min === null || max === null || Number.isNaN(min) || Number.isNaN(max)) return undefined;
  // Writers leave NaN out of their statistics, and in SQL it is the greatest number.
  return { min, max: isFloating(type) ? NaN : max, type };
}

/** Whether the filter can have the given outcome for some row. Null is neither outcome. */
export function canBe(outcome: boolean, filter: Filter, ranges: (column: string) => ColumnRange): boolean {
  switch (filter.kind) {
    case "not":
      return canBe(!outcome, filter.child, ranges);
    case "and":
    case "or": {
      const sides = [filter.left, filter.right].map((side) => canBe(outcome, side, ranges));
      return outcome === (filter.kind === "and") ? sides.every(Boolean) : sides.some(Boolean);
    }
    case "isNull":
    case "isNotNull": {
      const { mayHaveNulls, mayHaveValues } = ranges(filter.column);
      return outcome === (filter.kind === "isNull") ? mayHaveNulls : mayHaveValues;
    }
  }
  const { mayHaveValues, bounds } = ranges(filter.column);
  if (!mayHaveValues || !bounds) return mayHaveValues;
  const { min, max, type } = bounds;
  const compare = comparatorFor(type);
  const possible = (operator: ComparisonOperator, value: Value): boolean => {
    const [low, high] = [compare(min, value), compare(max, value)];
    if (operator === "=") return outcome ? low <= 0 && high >= 0 : low !== 0 || high !== 0;
    const orEqual = operator.endsWith("=") === outcome;
    return operator.startsWith("<") === outcome
      ? low < 0 || (orEqual && low === 0)
      : high > 0 || (orEqual && high === 0);
  };
  switch (filter.kind) {
    case "compare":
      return possible(filter.operator, filter.value);
    case "in":
      return filter.values[outcome ? "some" : "every"]((value) => possible("=", value));
    case "startsWith": {
      const { prefix } = filter;
      if (!outcome || typeof min !== "string") return true;
      return possible(">=", prefix) && (min.startsWith(prefix) || possible("<=", prefix));
    }
  }
}

export function columnsOf(filter: Filter): string[] {
  if (filter.kind === "not") return columnsOf(filter.child);
  return "column" in filter ? [filter.column] : [...columnsOf(filter.left), ...columnsOf(filter.right)];
}
