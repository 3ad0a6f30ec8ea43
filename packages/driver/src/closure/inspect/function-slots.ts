import type { Debugger } from "node:inspector";
import { hiddenProperties } from "./session.js";

/** A copy of the variables of one scope that inner functions use. */
export interface Scope {
  /** Such as "Closure (main)", "Module", "Script" or "Global". */
  readonly description: string;
  readonly object: Readonly<Record<string, unknown>>;
}

export interface FunctionSlots {
  /** Innermost first. The last is the global object. */
  readonly scopes: readonly Scope[];
  readonly location: Debugger.Location | undefined;
  /** For a bound function: the function, its `this` and its arguments. */
  readonly bound: readonly unknown[] | undefined;
}

export function slotsOf(fn: object): FunctionSlots {
  const slots = new Map(hiddenProperties(fn, "internal"));
  const list = (name: string) => Array.from((slots.get(name) ?? []) as ArrayLike<unknown>);
  const target = slots.get("[[TargetFunction]]");
  return {
    scopes: list("[[Scopes]]") as Scope[],
    location: slots.get("[[FunctionLocation]]") as Debugger.Location | undefined,
    bound: target ? [target, slots.get("[[BoundThis]]"), ...list("[[BoundArgs]]")] : undefined,
  };
}
