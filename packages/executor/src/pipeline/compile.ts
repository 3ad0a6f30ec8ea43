let compiled = 0;

/**
 * Compiles generated code: runs `body` as a function whose parameters are the keys of `bindings`, and gives what it
 * returns. Users' names and values belong in `bindings`, never in `body`.
 */
export function compileFunction<T>(body: string, bindings: Readonly<Record<string, unknown>> = {}): T {
  // V8 shares type feedback between equal sources. A serial number keeps each loop's call sites monomorphic.
  const source = `"use strict";${body}\n//# sourceURL=kindling-generated-${compiled++}`;
  // eslint-disable-next-line no-new-func -- the one place where generated code is compiled
  return new Function(...Object.keys(bindings), source)(...Object.values(bindings)) as T;
}
