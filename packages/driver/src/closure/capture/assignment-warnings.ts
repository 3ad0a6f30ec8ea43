import type { FunctionSlots } from "../inspect/function-slots.js";
import { usersLocationOf } from "../locate/worker-stack.js";

/** A function assigns to the captured variable `name`. */
export interface Assignment {
  readonly fn: object;
  readonly name: string;
  readonly slots: FunctionSlots;
}

const warned = new Set<string>();

/** Warns once for each place in the user's code. Packages know what they are doing. */
export function warningsFor(assignments: readonly Assignment[]): string[] {
  return assignments.flatMap(({ fn, name, slots }) => {
    const key = name + JSON.stringify(slots.location);
    if (warned.has(key)) return [];
    warned.add(key);
    const location = usersLocationOf(fn);
    if (location === undefined) return [];
    return `The function at ${location} assigns to the captured variable "${name}". Each worker changes its own copy, and the driver's stays as it is. To count or collect across tasks, use sc.accumulator().`;
  });
}
