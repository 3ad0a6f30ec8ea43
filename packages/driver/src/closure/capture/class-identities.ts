import { EventEmitter } from "node:events";
import {
  addIdentitySource,
  builtInNameOf,
  classOf,
  hasPrivateMembers,
  type Identity,
  identityOf,
  isNative,
  privateKey,
  Refusal,
  revivesClosures,
} from "#executor";
import { slotsOf } from "../inspect/function-slots.js";
import { isInMainFile, originOf } from "../inspect/origin.js";
import { hiddenProperties } from "../inspect/session.js";
import { syntaxOf } from "../syntax/function-syntax.js";

/** An executor serves many drivers, whose ids must not meet. */
const DRIVER = Math.random().toString(36).slice(2, 12);
let numbered = 0;
const classIds = new WeakMap<object, string>();

/** The prototypes from this one up to, but without, the first that the codec knows. */
function lineageOf(prototype: object | null): object[] {
  const links: object[] = [];
  for (let link = prototype; link && !builtInNameOf(link); link = Object.getPrototypeOf(link) as object | null) {
    links.push(link);
  }
  return links;
}

const isRuntimeCode = (fn: object) => isNative(fn) || originOf(slotsOf(fn)).kind === "runtime";

function holdsHiddenState(link: object): boolean {
  const constructor = classOf(link);
  if (!constructor) {
    const next: unknown = Object.getOwnPropertyDescriptor(link, "next")?.value;
    return typeof next === "function" && isNative(next);
  }
  if (constructor === EventEmitter || isInMainFile(constructor)) return false;
  if (isRuntimeCode(constructor)) return true;
  return hasPrivateMembers(link) && originOf(slotsOf(constructor)).kind === "library";
}

const opaque = new WeakMap<object, boolean>();

/** Whether instances keep state that cannot be copied: in the runtime (a socket), or in a package's #private fields. */
export function isOpaque(prototype: object): boolean {
  let verdict = opaque.get(prototype);
  if (verdict === undefined) opaque.set(prototype, (verdict = lineageOf(prototype).some(holdsHiddenState)));
  return verdict;
}

/** The id of a class of the user's or of a package. */
export function classIdOf(constructor: object): string {
  const prototype = Reflect.get(constructor, "prototype") as object;
  let id = classIds.get(prototype);
  if (!id) classIds.set(prototype, (id = `${DRIVER}:${numbered++}`));
  return id;
}

function readPrivateFields(instance: object, keys: readonly symbol[]): [symbol, unknown][] {
  const fields = hiddenProperties(instance, "private");
  const unread = [...keys];
  return fields.map(([name, value]) => {
    // Where a class and its parent use one name, the parent's comes first in both lists.
    const position = unread.findIndex((key) => key.description?.endsWith(name));
    if (position < 0) throw new Refusal(`an object with the foreign field ${name}`, "Copy what you need out of it.");
    return [unread.splice(position, 1)[0], value];
  });
}

function identifyClass(prototype: object): Identity | undefined {
  const constructor = classOf(prototype);
  if (!constructor || isOpaque(prototype)) return undefined;
  const identity = { id: classIdOf(constructor), value: prototype };
  const declarations = lineageOf(prototype)
    .reverse()
    .flatMap((link) => {
      const owner = classOf(link);
      const syntax = owner && syntaxOf(owner).class;
      return owner && syntax?.hasPrivateMembers ? [{ id: classIdOf(owner), fields: syntax.privateFields }] : [];
    });
  if (declarations.length === 0) return identity;
  const keys = declarations.flatMap(({ id, fields }) => fields.map((name) => privateKey(id, name)));
  return {
    ...identity,
    privateFields: (instance) => readPrivateFields(instance, keys),
    refusal: `An instance of ${constructor.name} cannot come back to the driver: it has #private members, which only its constructor can create. Map it to plain data first, or declare the members with TypeScript's "private" instead.`,
  };
}

addIdentitySource({
  identify(value) {
    if (revivesClosures()) return undefined;
    return typeof value === "symbol" ? { id: `${DRIVER}:${numbered++}`, value } : identifyClass(value);
  },
});

export function symbolIdOf(symbol: symbol): string {
  return (identityOf(symbol) as Identity).id;
}
