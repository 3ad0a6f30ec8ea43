/**
 * Any graph of values is written as a program for a small stack machine, so that depth costs no call stack and cycles
 * are back references. These are its instructions; their operands follow in a second list.
 */
export const Op = {
  Primitive: 0,
  NegativeZero: 1,
  Utf16: 2,
  Seen: 3,
  NewArray: 4,
  FillArray: 5,
  NewObject: 6,
  FillObject: 7,
  Make: 8,
  Fill: 9,
  Drop: 10,
} as const;

/** How one object, function or symbol is written. */
export interface GraphNode {
  /** Names the `NodeKind` that reads it. */
  readonly kind: string;
  /** What it is made from. These cannot lead back to it. */
  readonly args: readonly unknown[];
  /** What is put into it once it exists. */
  readonly state?: readonly unknown[];
  /** The step in an error's path to a value; `index` counts through `args` and then `state`. */
  readonly label?: (index: number) => string;
  /** Its state is written after everything else, which lets it lead back to whatever is being made. */
  readonly late?: boolean;
  /** Making it runs code that may use `args`, so late state within them is written first. */
  readonly eager?: boolean;
  /** It is written once for all records, rather than once for each. */
  readonly constant?: boolean;
}

export interface NodeKind {
  /** `awaited` kinds give a promise, and can be read only by `readGraphAsync`. */
  readonly awaited?: boolean;
  make(args: unknown[]): unknown;
  fill?(target: never, state: unknown[]): void;
}

export type NodeKinds = ReadonlyMap<string, NodeKind>;

/** Stands among a node's values for bytes that are written as they are. They are read as a view on the block. */
export class RawBytes {
  constructor(readonly bytes: Uint8Array) {}
}

/** Stands among a node's values for JSON data that is settled only when the whole graph has been seen. */
export class LateJson {
  constructor(readonly settle: () => unknown) {}
}

/** Thrown for a value that cannot be written. The writer adds the path that led to it. */
export class Refusal extends Error {
  path = "";

  constructor(
    /** Such as "a promise". */
    readonly what: string,
    readonly remedy: string,
  ) {
    super(what);
  }
}

export function propertyLabel(key: PropertyKey): string {
  if (typeof key !== "string") return `[${String(key)}]`;
  return /^#?[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${/^\d+$/.test(key) ? key : JSON.stringify(key)}]`;
}

/** Adds an ordinary property, whatever setters the object inherits (such as `__proto__`). */
export function defineField(target: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
}
