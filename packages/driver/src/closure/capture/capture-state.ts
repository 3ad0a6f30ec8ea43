import type { Described } from "#executor";
import type { Assignment } from "./assignment-warnings.js";
import { assignCells, type VariableUse } from "./shared-variables.js";

/** What one capture has met so far. */
export class CaptureState {
  /** Ids of classes and symbols. */
  readonly classes = new Set<string>();
  readonly assignments: Assignment[] = [];
  readonly travellers: object[] = [];
  readonly weakCollections: (WeakMap<object, unknown> | WeakSet<object>)[] = [];
  /** The object that stands in the worker for each module of which only some exports are used. */
  readonly namespaces = new Map<object, Described>();
  readonly uses: VariableUse[] = [];
  /** Whether the walk has gone on from the value that it was given to what its functions capture. */
  insideFunctions = false;
  private cells: Map<VariableUse, number> | undefined;

  /** Can be asked once everything has been met. */
  cellOf(use: VariableUse): number | undefined {
    return (this.cells ??= assignCells(this.uses)).get(use);
  }
}
