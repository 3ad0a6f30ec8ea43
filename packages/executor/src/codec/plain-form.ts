import { isPrivateKey } from "./identities.js";
import { recordTypeOf } from "./record-types.js";

/**
 * What to compare and hash in place of an object whose own properties do not show its value: one of a registered type,
 * a URL, or an instance with #private fields. Undefined for any other object.
 */
export function plainFormOf(value: object): { readonly name: string; readonly plain: unknown } | undefined {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype || prototype === Array.prototype || prototype === null) return undefined;
  const type = recordTypeOf(prototype);
  if (type) return { name: type.name, plain: type.toPlain(value) };
  if (value instanceof URL) return { name: "URL", plain: value.href };
  const hidden = Object.getOwnPropertySymbols(value).filter(isPrivateKey);
  if (hidden.length === 0) return undefined;
  const fields = hidden.map((key): unknown => Reflect.get(value, key));
  return { name: "#private", plain: [Object.fromEntries(Object.entries(value)), ...fields] };
}
