import { BUILT_INS, type BuiltIn } from "./built-ins.js";
import type { GraphNode, NodeKind } from "./graph.js";
import { valueWithId } from "./identities.js";
import { defineProperties, field, flatPropertyLabel, flattenProperties, type Property } from "./properties.js";
import { recordTypeHeader, recordTypeOf, recordTypeReader } from "./record-types.js";

/** A node that a describer made ahead of time, standing among another node's values. */
export class Described {
  constructor(readonly node: GraphNode) {}
}

const builtIn = (name: unknown) => BUILT_INS.get(name as string) as BuiltIn;

export function builtInNode(base: string, value: object): GraphNode {
  return { kind: base, ...builtIn(base).describe(value as never) };
}

/** An object of the built-in class `base` with more properties, and another prototype unless that is undefined. */
export function instanceNode(base: string, value: object, prototype: unknown, own: readonly Property[]): GraphNode {
  const { args, state = [], label } = builtIn(base).describe(value as never);
  const head = [base, prototype, ...args];
  const start = head.length + 2;
  return {
    kind: "instance",
    args: head,
    state: ([base, state.length] as unknown[]).concat(state, flattenProperties(own)),
    label(index) {
      if (index < start) return "";
      const rest = index - start - state.length;
      return rest >= 0 ? flatPropertyLabel(own, rest) : (label?.(index - start) ?? `[${index - start}]`);
    },
  };
}

/** The keys of an object's own properties, without the elements of an array or the like. */
export function ownKeys(base: string, value: object): (string | symbol)[] {
  if (base === "RegExp") return Reflect.ownKeys(value).filter((key) => key !== "lastIndex");
  if (base === "Array") {
    return Reflect.ownKeys(value).filter((key) => typeof key === "symbol" || !/^(\d+|length)$/.test(key));
  }
  return builtIn(base).indexed ? [] : Reflect.ownKeys(value);
}

/** An error's stack and message are not enumerable, and the stack may be an accessor of the engine's. */
export function errorProperties(error: object): Property[] {
  return Object.getOwnPropertyNames(error).map((key) =>
    field(key, Reflect.get(error, key), Object.prototype.propertyIsEnumerable.call(error, key)),
  );
}

const headers = new WeakMap<object, Described>();

export function recordTypeNode(value: object, prototype: object): GraphNode | undefined {
  const type = recordTypeOf(prototype);
  if (!type) return undefined;
  let header = headers.get(prototype);
  if (!header) {
    header = new Described({ kind: "record type", args: [recordTypeHeader(type, value)], constant: true });
    headers.set(prototype, header);
  }
  return { kind: "record", args: [header, type.toPlain(value)] };
}

const WELL_KNOWN = new Map(
  Object.getOwnPropertyNames(Symbol).map((name) => [Reflect.get(Symbol, name) as unknown, name]),
);

/** A symbol that every thread has already. */
export function globalSymbolNode(symbol: symbol): GraphNode | undefined {
  const key = Symbol.keyFor(symbol);
  if (key !== undefined) return { kind: "Symbol.for", args: [key], constant: true };
  const name = WELL_KNOWN.get(symbol);
  return name === undefined ? undefined : { kind: "Symbol", args: [name], constant: true };
}

const instance: NodeKind = {
  make([base, prototype, ...args]) {
    if (prototype === undefined) return builtIn(base).make(args);
    if (base === "Object") return Object.create(prototype as object | null);
    return Object.setPrototypeOf(builtIn(base).make(args), prototype as object | null);
  },
  fill(target, state) {
    const end = 2 + (state[1] as number);
    builtIn(state[0]).fill?.(target, state.slice(2, end));
    defineProperties(target, state.slice(end));
  },
};

/** What both records and closures may hold. */
export const VALUE_KINDS: ReadonlyMap<string, NodeKind> = new Map<string, NodeKind>([
  ...BUILT_INS,
  ["instance", instance],
  ["identity", { make: ([id]) => valueWithId(id as string) }],
  ["record type", { make: ([header]) => recordTypeReader(header as string) }],
  ["record", { make: ([read, plain]) => (read as (plain: unknown) => object)(plain) }],
  ["Symbol.for", { make: ([key]) => Symbol.for(key as string) }],
  ["Symbol", { make: ([name]) => Reflect.get(Symbol, name as string) as unknown }],
]);
