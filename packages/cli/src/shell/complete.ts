const PATH_AT_END = /(?<![\w$.)\]"'`])((?:[\w$]+\.)*)([\w$]*)$/;

function propertyNames(value: unknown): string[] {
  const names: string[] = [];
  for (let link = Object(value); link && link !== Object.prototype; link = Object.getPrototypeOf(link)) {
    const isList = Array.isArray(link) || ArrayBuffer.isView(link) || link instanceof String;
    if (!isList || Object.hasOwn(link, "constructor")) names.push(...Object.getOwnPropertyNames(link));
  }
  return names.filter((name) => name !== "constructor" && /^[A-Za-z_$][\w$]*$/.test(name));
}

function namesAfter(path: readonly string[], variables: Record<string, unknown>): string[] {
  if (path.length === 0) return [...propertyNames(variables), ...propertyNames(globalThis)];
  try {
    const root: unknown = path[0] in variables ? variables : globalThis;
    return propertyNames(path.reduce((value, key) => Reflect.get(Object(value), key), root));
  } catch {
    // A getter that throws has nothing to offer.
    return [];
  }
}

/** Completes a variable, or a path of properties from one. It calls no function. */
export function completeName(line: string, variables: Record<string, unknown>): [string[], string] {
  const [typed, owner, start] = PATH_AT_END.exec(line) ?? [];
  if (!typed) return [[], line];
  const names = new Set(namesAfter(owner.split(".").slice(0, -1), variables));
  return [[...names].filter((name) => name.startsWith(start)).sort(), start];
}
