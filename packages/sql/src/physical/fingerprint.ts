import { isDeterministic } from "../functions/determinism.js";
import { type Expression, newId } from "../plan/expression.js";
import { expressionKey } from "../plan/expression-tree.js";

const identities = new WeakMap<object, number>();

function identityOf(object: object): number {
  if (!identities.has(object)) identities.set(object, newId());
  return identities.get(object) as number;
}

/**
 * A text that is equal for physical plans that give the same rows: the same but for the ids and names of columns.
 * Undefined if the plan is not deterministic.
 */
export function fingerprint(plan: unknown): string | undefined {
  const columns = new Map<number, number>();
  let deterministic = true;
  const text = JSON.stringify(plan, (key, value: unknown) => {
    if (key === "id" || key === "display" || key === "sides") return undefined;
    if (typeof value === "number") return String(value);
    if (typeof value === "function" || key === "relation" || value instanceof Uint8Array)
      return identityOf(value as object);
    const node = value as Expression | null;
    switch (node?.kind) {
      case "attribute":
      case "variable":
        if (!columns.has(node.id)) columns.set(node.id, columns.size);
        return columns.get(node.id);
      case "literal":
        return expressionKey(node);
      case "call":
      case "udf":
        deterministic &&= isDeterministic(node);
    }
    return value;
  });
  return deterministic ? text : undefined;
}
