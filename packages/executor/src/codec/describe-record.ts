import { types } from "node:util";
import { baseOf, builtInNameOf } from "./built-ins.js";
import { type GraphNode, Refusal } from "./graph.js";
import type { Describe } from "./graph-writer.js";
import { type Identity, identityOf } from "./identities.js";
import { field } from "./properties.js";
import {
  builtInNode,
  Described,
  errorProperties,
  globalSymbolNode,
  instanceNode,
  ownKeys,
  recordTypeNode,
} from "./value-nodes.js";

function refuseInstance(value: object): Refusal {
  if (types.isPromise(value)) {
    return new Refusal("a promise", "Await it first: mapAsync and an async mapPartitions can.");
  }
  const name = (value.constructor as { name?: string } | undefined)?.name;
  return new Refusal(
    name ? `an instance of ${name}` : "an iterator or an object of an unnamed class",
    "Return plain data instead. If the class is your own, declare it outside the function that runs in workers, so that every thread knows it.",
  );
}

/** Describes the values of records. The ids of the classes and symbols that it meets are added to `used`. */
export function recordDescriber(used: Set<string> | undefined): Describe {
  const prototypes = new Map<Identity, Described>();

  function identityNode({ id }: Identity): GraphNode {
    used?.add(id);
    return { kind: "identity", args: [id], constant: true };
  }

  function describeSymbol(symbol: symbol): GraphNode {
    const global = globalSymbolNode(symbol);
    if (global) return global;
    const identity = identityOf(symbol);
    if (identity) return identityNode(identity);
    throw new Refusal("a symbol that was made in a worker", "Use Symbol.for, or make it outside the function.");
  }

  function describeInstance(value: object, prototype: object): GraphNode {
    const identity = identityOf(prototype);
    const base = baseOf(prototype);
    const isError = base.endsWith("Error");
    // An error of a class that other threads lack is still worth having, as its nearest built-in class.
    if (!identity && !isError) throw refuseInstance(value);
    if (!identity)
      return instanceNode(base, value, undefined, [
        field("name", (value as Error).name, false),
        ...errorProperties(value),
      ]);
    let described = prototypes.get(identity);
    if (!described) prototypes.set(identity, (described = new Described(identityNode(identity))));
    const own = isError ? errorProperties(value) : [];
    for (const key of ownKeys(base, value)) {
      if (isError && typeof key === "string") continue;
      own.push(field(key, Reflect.get(value, key), Object.prototype.propertyIsEnumerable.call(value, key)));
    }
    for (const [key, item] of identity.privateFields?.(value) ?? []) own.push(field(key, item));
    return instanceNode(base, value, described, own);
  }

  return (value) => {
    if (typeof value === "symbol") return describeSymbol(value);
    if (typeof value === "function") {
      throw new Refusal("a function", "Records hold data: keep the function's result, or a name to look it up by.");
    }
    const prototype = Object.getPrototypeOf(value) as object | null;
    if (prototype === Object.prototype) return "object";
    if (prototype === Array.prototype) return "array";
    if (value instanceof Described) return value.node;
    if (prototype === null) {
      const own = Object.entries(value).map(([key, item]) => field(key, item));
      return instanceNode("Object", value, null, own);
    }
    const name = builtInNameOf(prototype);
    if (name === null) return recordTypeNode(value, prototype) ?? describeInstance(value, prototype);
    if (name === "Object" || name === "Array") return name === "Array" ? "array" : "object";
    return name.endsWith("Error")
      ? instanceNode(name, value, undefined, errorProperties(value))
      : builtInNode(name, value);
  };
}
