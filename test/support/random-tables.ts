import fc from "fast-check";
import { Decimal, LocalDate, Row } from "kindling";

/** A type in DDL, and users' values of it. */
export interface RandomType {
  readonly ddl: string;
  readonly values: fc.Arbitrary<unknown>;
}

export interface RandomTable {
  readonly schema: string;
  readonly rows: unknown[][];
}

export interface TableOptions {
  /** Whether to make arrays, maps and structs. */
  readonly nested?: boolean;
  readonly emptyStrings?: boolean;
  readonly maxRows?: number;
}

const AWKWARD = [...`,;|\t"'\\\n\r #=/{}[]:0aé東😀\u0000\u2028`];
const DAY = 86_400_000;

const long = (value: bigint) => (Number.isSafeInteger(Number(value)) ? Number(value) : value);
const orNull = (values: fc.Arbitrary<unknown>) => fc.option(values, { freq: 6 });

function decimal(precision: number, scale: number): RandomType {
  const limit = 10n ** BigInt(precision) - 1n;
  const values = fc.bigInt(-limit, limit).map((unscaled) => Decimal.parse(`${unscaled}e-${scale}`));
  return { ddl: `DECIMAL(${precision},${scale})`, values };
}

function atomicTypes({ emptyStrings = true }: TableOptions): RandomType[] {
  const strings = fc.string({ unit: fc.constantFrom(...AWKWARD), minLength: emptyStrings ? 0 : 1, maxLength: 8 });
  const whole = (ddl: string, bits: number) => ({ ddl, values: fc.integer({ min: -(2 ** bits), max: 2 ** bits - 1 }) });
  return [
    ...Array<RandomType>(4).fill({ ddl: "STRING", values: strings }),
    { ddl: "BOOLEAN", values: fc.boolean() },
    whole("TINYINT", 7),
    whole("SMALLINT", 15),
    whole("INT", 31),
    { ddl: "BIGINT", values: fc.oneof(fc.integer(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(long)) },
    { ddl: "FLOAT", values: fc.float() },
    {
      ddl: "DOUBLE",
      values: fc.oneof(
        fc.double(),
        fc.integer().map((cents) => cents / 100),
      ),
    },
    decimal(7, 2),
    decimal(18, 0),
    decimal(38, 10),
    { ddl: "BINARY", values: fc.uint8Array({ maxLength: 6 }) },
    { ddl: "DATE", values: fc.integer({ min: -700_000, max: 2_900_000 }).map((day) => LocalDate.ofEpochDay(day)) },
    { ddl: "TIMESTAMP", values: fc.integer({ min: -130_000 * DAY, max: 200_000 * DAY }).map((ms) => new Date(ms)) },
  ];
}

function types(options: TableOptions, depth: number): fc.Arbitrary<RandomType> {
  const atomic = fc.constantFrom(...atomicTypes(options));
  if (depth === 0) return atomic;
  const inner = types(options, depth - 1);
  const array = inner.map(({ ddl, values }) => ({
    ddl: `ARRAY<${ddl}>`,
    values: fc.array(orNull(values), { maxLength: 3 }),
  }));
  const map = inner.map(({ ddl, values }) => ({
    ddl: `MAP<STRING,${ddl}>`,
    values: fc
      .array(fc.tuple(fc.constantFrom(...AWKWARD), orNull(values)), { maxLength: 3 })
      .map((pairs) => new Map(pairs)),
  }));
  const struct = fc.tuple(inner, inner).map(([a, b]) => ({
    ddl: `STRUCT<a:${a.ddl},b:${b.ddl}>`,
    values: fc.tuple(orNull(a.values), orNull(b.values)).map((fields) => Row(...fields)),
  }));
  return fc.oneof({ weight: 4, arbitrary: atomic }, array, map, struct);
}

/** Tables of every type, with nulls, extreme numbers and the characters that formats must escape. */
export function randomTables(options: TableOptions = {}): fc.Arbitrary<RandomTable> {
  return fc.array(types(options, options.nested ? 2 : 0), { minLength: 1, maxLength: 6 }).chain((columns) =>
    fc
      .array(fc.tuple(...columns.map(({ values }) => orNull(values))), {
        maxLength: options.maxRows ?? 25,
        size: "max",
      })
      .map((rows) => ({ schema: columns.map(({ ddl }, i) => `c${i} ${ddl}`).join(", "), rows })),
  );
}

/** Makes values comparable by `toEqual`: Rows become arrays, and decimals and dates text. */
export function plain(value: unknown): unknown {
  if (value instanceof Decimal || value instanceof LocalDate) return String(value);
  if (value instanceof Uint8Array) return Uint8Array.from(value);
  if (value instanceof Map) return new Map([...value].map(([key, entry]) => [plain(key), plain(entry)]));
  return Array.isArray(value) || value instanceof Row ? [...(value as Iterable<unknown>)].map(plain) : value;
}
