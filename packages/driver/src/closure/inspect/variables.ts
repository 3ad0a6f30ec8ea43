import type { Scope } from "./function-slots.js";

const RUNTIME_NAMES =
  `global globalThis undefined console process performance crypto navigator fetch eval escape unescape
  isNaN isFinite parseInt parseFloat encodeURI encodeURIComponent decodeURI decodeURIComponent atob btoa structuredClone
  queueMicrotask setTimeout clearTimeout setInterval clearInterval setImmediate clearImmediate`.split(/\s+/);

/** The globals that a worker has too. What a program or a REPL adds to the global object is enumerable or lower-case. */
export const STANDARD_GLOBALS: ReadonlySet<string> = new Set([
  ...RUNTIME_NAMES,
  ...Object.getOwnPropertyNames(globalThis).filter(
    (name) => /^[A-Z]/.test(name) && !Object.prototype.propertyIsEnumerable.call(globalThis, name),
  ),
]);

export interface Variable {
  readonly name: string;
  readonly value: unknown;
  readonly scope: Scope;
  /** Its declaration has not run yet, as far as the engine tells. */
  readonly uninitialised: boolean;
}

function read({ description, object }: Scope, name: string, global: Scope["object"]): unknown {
  // The copy of the scope shows a REPL's `let x = await …` as undefined.
  return description === "Script" ? (global.eval as (code: string) => unknown)(name) : object[name];
}

/** The variable that a free name refers to. Undefined when the name means the same in a worker, or nothing at all. */
export function variableNamed(name: string, scopes: readonly Scope[]): Variable | undefined {
  const scope = scopes.find(({ description, object }) =>
    description === "Global" ? name in object && !STANDARD_GLOBALS.has(name) : Object.hasOwn(object, name),
  );
  if (!scope) return undefined;
  try {
    return { name, scope, value: read(scope, name, scopes[scopes.length - 1].object), uninitialised: false };
  } catch {
    return { name, scope, value: undefined, uninitialised: true };
  }
}
