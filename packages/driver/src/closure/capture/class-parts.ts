import { classOf, field, type GraphNode, isReference, privateKey, type Property, Refusal } from "#executor";
import type { FunctionSlots } from "../inspect/function-slots.js";
import { hiddenProperties } from "../inspect/session.js";
import { variableNamed } from "../inspect/variables.js";
import type { ClassInput } from "../syntax/class-syntax.js";
import type { FunctionSyntax } from "../syntax/function-syntax.js";
import { classIdOf } from "./class-identities.js";

const PARTS = ["value", "get", "set"] as const;
const AUTOMATIC = new Set<PropertyKey>(["length", "name", "prototype", "arguments", "caller"]);

export function propertiesOf(value: object, keys: readonly PropertyKey[] = Reflect.ownKeys(value)): Property[] {
  return keys.map((key) => [key, Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor]);
}

const sourceOf = (value: unknown) => (typeof value === "function" ? Function.prototype.toString.call(value) : "");

/** The prototype object that was made with the function, unless it has none or has been given another. */
export function ownPrototype(fn: object): object | undefined {
  const prototype: unknown = Object.getOwnPropertyDescriptor(fn, "prototype")?.value;
  return isReference(prototype) && classOf(prototype) === fn ? prototype : undefined;
}

/** What was added to a function and to its prototype, beyond what its text defines. */
export function addedProperties(fn: object, syntax: FunctionSyntax): { own: Property[]; inherited: Property[] } {
  const isAdded = ([, descriptor]: Property) =>
    !PARTS.some((part) => syntax.class?.methods.has(sourceOf(descriptor[part])));
  const prototype = ownPrototype(fn);
  const own = propertiesOf(fn).filter((property) => !AUTOMATIC.has(property[0]) && isAdded(property));
  const replaced: unknown = prototype ? undefined : Reflect.get(fn, "prototype");
  if (replaced !== undefined && !/^(async\s*)?(function\s*)?\*/.test(syntax.source))
    own.push(field("prototype", replaced));
  if (syntax.class?.hasStaticPrivateFields) {
    for (const [name, value] of hiddenProperties(fn, "private"))
      own.push(field(privateKey(classIdOf(fn), name), value));
  }
  const inherited = prototype ? propertiesOf(prototype) : [];
  return { own, inherited: inherited.filter((property) => property[0] !== "constructor" && isAdded(property)) };
}

/** The parents that a plain function and its prototype were given, as classes compiled for older engines have. */
export function addedParents(fn: object, syntax: FunctionSyntax): unknown[] {
  const prototype = ownPrototype(fn);
  if (syntax.form !== "function" || !prototype) return [];
  const [parent, inherited] = [fn, prototype].map((value) => Object.getPrototypeOf(value) as object | null);
  const isOrdinary = (link: object | null, name: string) => link !== null && classOf(link)?.name === name;
  const links = [
    isOrdinary(parent, "Function") ? undefined : parent,
    isOrdinary(inherited, "Object") ? undefined : inherited,
  ];
  return links.every((link) => link === undefined) ? [] : links;
}

export function valueOfInput(input: ClassInput, fn: object, slots: () => FunctionSlots): unknown {
  const prototype = Reflect.get(fn, "prototype") as object;
  switch (input.kind) {
    case "parent":
      return Object.getPrototypeOf(prototype) && Object.getPrototypeOf(fn);
    case "private name":
      return privateKey(classIdOf(fn), input.name);
    case "method key": {
      const isIt = ([, descriptor]: Property) => PARTS.some((part) => sourceOf(descriptor[part]) === input.source);
      // A method that has been replaced since is defined under a key that nothing reads.
      return [...propertiesOf(prototype), ...propertiesOf(fn)].find(isIt)?.[0] ?? Symbol.for("kindling.replaced");
    }
    case "field key": {
      const variable = variableNamed(input.source, slots().scopes);
      if (variable) return variable.value;
      throw new Refusal(`a class with the computed field [${input.source}]`, "Assign that field in the constructor.");
    }
  }
}

export interface Home {
  readonly object: object;
  /** Reads the method from the worker's copy of `object`. */
  readonly member: GraphNode;
}

/** The object or class that a method was defined in, looked for among `candidates` and their ancestors. */
export function homeOf(method: object, candidates: readonly unknown[]): Home | undefined {
  const starts = candidates.filter(isReference).flatMap((value) => [value, ownPrototype(value) ?? []].flat());
  for (const start of starts) {
    for (let object: object | null = start; object; object = Object.getPrototypeOf(object) as object | null) {
      for (const [key, descriptor] of propertiesOf(object)) {
        const part = PARTS.find((name) => descriptor[name] === method);
        if (part) return { object, member: { kind: "member", args: [object, key, part] } };
      }
    }
  }
  return undefined;
}
