import { propertyLabel } from "./graph.js";

/** Properties are written as a flat list of these four values each. */
const STRIDE = 4;
const ENUMERABLE = 1;
const WRITABLE = 2;
const ACCESSOR = 4;

export type Property = readonly [key: PropertyKey, descriptor: PropertyDescriptor];

export function field(key: PropertyKey, value: unknown, enumerable = true): Property {
  return [key, { value, enumerable, writable: true }];
}

export function flattenProperties(properties: readonly Property[]): unknown[] {
  const flat: unknown[] = [];
  for (const [key, descriptor] of properties) {
    const flags = descriptor.enumerable ? ENUMERABLE : 0;
    if ("value" in descriptor) flat.push(key, flags | (descriptor.writable ? WRITABLE : 0), descriptor.value, null);
    else flat.push(key, flags | ACCESSOR, descriptor.get, descriptor.set);
  }
  return flat;
}

/** The step in a path to the value at `index` of the flat list. */
export function flatPropertyLabel(properties: readonly Property[], index: number): string {
  const [key] = properties[Math.floor(index / STRIDE)];
  return propertyLabel((typeof key === "symbol" && /#.+$/.exec(key.description ?? "")?.[0]) || key);
}

export function defineProperties(target: object, flat: readonly unknown[]): void {
  for (let i = 0; i < flat.length; i += STRIDE) {
    const key = flat[i] as PropertyKey;
    const flags = flat[i + 1] as number;
    const value = flat[i + 2];
    if (flags === (ENUMERABLE | WRITABLE) && !(key in target)) {
      (target as Record<PropertyKey, unknown>)[key] = value;
    } else if (Object.getOwnPropertyDescriptor(target, key)?.configurable === false) {
      Reflect.set(target, key, value);
    } else {
      const content = flags & ACCESSOR ? { get: value, set: flat[i + 3] } : { value, writable: !!(flags & WRITABLE) };
      const descriptor = { ...content, enumerable: !!(flags & ENUMERABLE), configurable: true };
      Object.defineProperty(target, key, descriptor as PropertyDescriptor);
    }
  }
}
