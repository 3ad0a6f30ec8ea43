import type { Scope } from "../inspect/function-slots.js";
import type { Variable } from "../inspect/variables.js";

/** One function's use of a captured variable. */
export interface VariableUse {
  readonly variable: Variable;
  readonly assigned: boolean;
  readonly scriptId: string | undefined;
  /** The function's text, if the variable belongs to a call rather than to a whole file. */
  readonly madeByCall: string | undefined;
}

function looksAlike(a: Scope, b: Scope): boolean {
  if (a.description !== b.description) return false;
  if (["Module", "Script", "Global"].includes(a.description)) return true;
  const [left, right] = [a, b].map(({ object }) => Object.entries(Object.getOwnPropertyDescriptors(object)));
  return (
    left.length === right.length &&
    left.every(([name, { value }], i) => name === right[i][0] && Object.is(value, right[i][1].value))
  );
}

function canJoin(group: readonly VariableUse[], use: VariableUse): boolean {
  const { scope } = use.variable;
  // The shell keeps its variables in a `with` block around each entry.
  const isGlobal = ["Script", "Global", "With Block"].includes(scope.description);
  if (!isGlobal && group[0].scriptId !== use.scriptId) return false;
  if (use.madeByCall !== undefined && group.some((other) => other.madeByCall === use.madeByCall)) return false;
  return looksAlike(group[0].variable.scope, scope);
}

/**
 * Numbers the variables that some function assigns to, so that all functions that share one share a cell in the worker.
 * The engine shows only copies of scopes. Two count as one if they hold the same values, unless both made a function
 * with the same text, which takes two calls.
 */
export function assignCells(uses: readonly VariableUse[]): Map<VariableUse, number> {
  const assignedNames = new Set(uses.filter((use) => use.assigned).map((use) => use.variable.name));
  const groups: VariableUse[][] = [];
  for (const use of uses) {
    const { name } = use.variable;
    if (!assignedNames.has(name)) continue;
    const group = groups.find((other) => other[0].variable.name === name && canJoin(other, use));
    if (group) group.push(use);
    else groups.push([use]);
  }
  const assigned = groups.filter((group) => group.some((use) => use.assigned));
  return new Map(assigned.flatMap((group, cell) => group.map((use) => [use, cell] as const)));
}
