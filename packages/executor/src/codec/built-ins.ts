import { types } from "node:util";
import { type GraphNode, type NodeKind, propertyLabel, RawBytes } from "./graph.js";
import { bytesOf, ownBuffer } from "./message-pack.js";

/** A class of the language or of Node whose instances hold more than their properties show. */
export interface BuiltIn<T = never> extends NodeKind {
  describe(value: T): Omit<GraphNode, "kind">;
  /** Its elements show as properties, which must not be copied again. */
  readonly indexed?: boolean;
}

type Constructor = new (...args: unknown[]) => object;

const globalClass = (name: string) => name.split(".").reduce<unknown>(member, globalThis) as Constructor;
const member = (holder: unknown, key: string): unknown => Reflect.get(holder as object, key);

/** A class whose constructor makes an equal value from `argsOf(value)`. */
function constructed<T>(name: string, argsOf: (value: T) => unknown[]): [string, BuiltIn<T>] {
  return [name, { describe: (value) => ({ args: argsOf(value) }), make: (args) => new (globalClass(name))(...args) }];
}

function binary(name: string, make: (buffer: ArrayBuffer) => object): [string, BuiltIn<ArrayBufferView | ArrayBuffer>] {
  const describe = (value: ArrayBufferView | ArrayBuffer) => ({
    args: [new RawBytes(ArrayBuffer.isView(value) ? bytesOf(value) : new Uint8Array(value))],
  });
  return [name, { describe, make: ([bytes]) => make(ownBuffer(bytes as Uint8Array)), indexed: true }];
}

const array: BuiltIn<unknown[]> = {
  indexed: true,
  describe: (value) => ({ args: [], state: Array.from({ length: value.length }, (_, i) => value[i]) }),
  make: () => [],
  fill(target: unknown[], state) {
    for (let i = 0; i < state.length; i++) target[i] = state[i];
  },
};

const map: BuiltIn<Map<unknown, unknown>> = {
  describe(value) {
    const state: unknown[] = [];
    Map.prototype.forEach.call(value, (item, key) => state.push(key, item));
    const label = (index: number) => {
      const key = state[index - 1];
      if (index % 2 === 0) return `.keys()[${index / 2}]`;
      return typeof key === "string" ? `.get(${JSON.stringify(key)})` : `.values()[${index >> 1}]`;
    };
    return { args: [], state, label };
  },
  make: () => new Map(),
  fill(target: Map<unknown, unknown>, state) {
    for (let i = 0; i < state.length; i += 2) Map.prototype.set.call(target, state[i], state[i + 1]);
  },
};

const set: BuiltIn<Set<unknown>> = {
  describe: (value) => ({
    args: [],
    state: [...Set.prototype.values.call(value)],
    label: (index) => `.values()${propertyLabel(index)}`,
  }),
  make: () => new Set(),
  fill(target: Set<unknown>, state) {
    for (const item of state) Set.prototype.add.call(target, item);
  },
};

const regExp: BuiltIn<RegExp> = {
  describe: ({ source, flags, lastIndex }) => ({ args: [source, flags, lastIndex] }),
  make: ([source, flags, lastIndex]) => Object.assign(new RegExp(source as string, flags as string), { lastIndex }),
};

function boxed(name: string): [string, BuiltIn<{ valueOf(): unknown }>] {
  return [
    name,
    { describe: (value) => ({ args: [value.valueOf()] }), make: ([value]) => Object(value), indexed: true },
  ];
}

const VIEWS = [
  ...["Int8", "Uint8", "Uint8Clamped", "Int16", "Uint16", "Int32", "Uint32", "BigInt64", "BigUint64"],
  ...["Float16", "Float32", "Float64"],
].map((element) => `${element}Array`);

const ERRORS = ["", "Type", "Range", "Syntax", "Reference", "Eval", "URI"].map((kind) => `${kind}Error`);

const INTL = [
  ...["Collator", "DateTimeFormat", "DisplayNames", "ListFormat", "NumberFormat", "PluralRules"],
  ...["RelativeTimeFormat", "Segmenter"],
];

/** By the path of the class from the global object. */
export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map<string, BuiltIn>([
  ["Object", { describe: () => ({ args: [] }), make: () => ({}) }],
  ["Array", array],
  ["Map", map],
  ["Set", set],
  ["RegExp", regExp],
  constructed("Date", (value: Date) => [value.getTime()]),
  constructed("URL", (value: URL) => [value.href]),
  constructed("URLSearchParams", (value: URLSearchParams) => [[...value]]),
  constructed("TextEncoder", () => []),
  constructed("TextDecoder", ({ encoding, fatal, ignoreBOM }: InstanceType<typeof TextDecoder>) => [
    encoding,
    { fatal, ignoreBOM },
  ]),
  constructed("AggregateError", () => [[]]),
  ...ERRORS.map((name) => constructed(name, () => [])),
  constructed("Intl.Locale", (value: Intl.Locale) => [value.toString()]),
  ...INTL.map((name) =>
    constructed(`Intl.${name}`, (value: Intl.Collator) => {
      const { locale, ...options } = value.resolvedOptions();
      return [locale, options];
    }),
  ),
  ...["Number", "String", "Boolean", "BigInt"].map(boxed),
  binary("Buffer", (buffer) => Buffer.from(buffer)),
  binary("ArrayBuffer", (buffer) => buffer),
  ...[...VIEWS, "DataView"].map((name) => binary(name, (buffer) => new (globalClass(name))(buffer))),
]);

export function isNative(fn: object): boolean {
  return /^function\b[^{]*\{\s*\[native code\]\s*\}$/.test(Function.prototype.toString.call(fn));
}

/** The class that a prototype belongs to, if it does. */
export function classOf(prototype: object): Constructor | undefined {
  const constructor: unknown = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  if (typeof constructor !== "function" || constructor.prototype !== prototype) return undefined;
  return constructor as Constructor;
}

const names = new WeakMap<object, string | null>();

/** The key in `BUILT_INS` of a prototype, which may belong to another realm, as in a REPL or a test runner. */
export function builtInNameOf(prototype: object): string | null {
  let name = names.get(prototype);
  if (name === undefined) {
    const constructor = types.isProxy(prototype) ? undefined : classOf(prototype);
    const isIt = (path: string) =>
      BUILT_INS.has(path) && (globalClass(path) === constructor || isNative(constructor ?? {}));
    name = (constructor && [constructor.name, `Intl.${constructor.name}`].find(isIt)) ?? null;
    names.set(prototype, name);
  }
  return name;
}

/** The nearest built-in class that objects with this prototype inherit from. */
export function baseOf(prototype: object | null): string {
  for (let link = prototype; link; link = Object.getPrototypeOf(link) as object | null) {
    const name = builtInNameOf(link);
    if (name) return name;
  }
  return "Object";
}
