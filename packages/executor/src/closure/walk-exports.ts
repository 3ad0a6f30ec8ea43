export function isReference(value: unknown): value is object {
  return typeof value === "function" || (typeof value === "object" && value !== null);
}

function read(holder: object, key: string, useGetters: boolean): unknown {
  try {
    return useGetters ? Reflect.get(holder, key) : Object.getOwnPropertyDescriptor(holder, key)?.value;
  } catch {
    // An export that is not initialised yet, or a getter that needs a missing optional package.
    return undefined;
  }
}

/** More members than any module has: a table of data, which is not worth a walk. */
const MAX_MEMBERS = 5000;

/**
 * Visits a module's exports and their members to `depth` levels, nearest first, and goes below those for which `visit`
 * returns true. Getters run only within the first `getterDepth` levels, where bundlers use them for exports.
 */
export function walkExports(
  exports: unknown,
  { depth, getterDepth }: { depth: number; getterDepth: number },
  visit: (value: object, path: readonly string[]) => boolean,
): void {
  if (!isReference(exports)) return;
  const queue: [object, string[]][] = [[exports, []]];
  for (const [value, path] of queue) {
    const hasElements = (Array.isArray(value) && value.length > 0) || ArrayBuffer.isView(value);
    if (!visit(value, path) || path.length === depth || hasElements) continue;
    const keys = Object.getOwnPropertyNames(value);
    if (keys.length > MAX_MEMBERS) continue;
    for (const key of keys) {
      const member = read(value, key, path.length < getterDepth);
      if (isReference(member)) queue.push([member, [...path, key]]);
    }
  }
}
