import { Described, isReference, propertyLabel, Refusal } from "#executor";
import type { FunctionSlots } from "../inspect/function-slots.js";
import { variableNamed } from "../inspect/variables.js";
import type { FunctionSyntax } from "../syntax/function-syntax.js";
import type { CaptureState } from "./capture-state.js";
import { exportOf } from "./export-index.js";
import { isModuleUsedFor, moduleFeature } from "./module-values.js";
import type { VariableUse } from "./shared-variables.js";

/** A free name of a function, and what it is bound to in the worker. */
export interface Binding {
  readonly name: string;
  readonly value: unknown;
  readonly use?: VariableUse;
}

/** An export that a function uses, to be put into the object that stands for its module. */
export interface UsedExport {
  readonly namespace: Described;
  readonly key: string;
  readonly value: unknown;
  readonly label: string;
}

export interface CapturedVariables {
  readonly bindings: Binding[];
  readonly exports: UsedExport[];
  /** It assigns to a name that nothing declares, which only sloppy code may. */
  readonly createsGlobal: boolean;
}

/** Bundlers and test runners name imported modules like this. The user wrote only the export's name. */
const GENERATED_IMPORT = /^(__vi(te_ssr)?_import_\d+__|import_\w+|\w+_\d+|exports)$/;

export function variableLabel(name: string): string {
  return ` → ${name}`;
}

function tooEarly(name: string): Refusal {
  const refusal = new Refusal("not initialised yet", "Declare it before the action that runs the function.");
  refusal.path = variableLabel(name);
  return refusal;
}

function usedExports(name: string, module: object, keys: Iterable<string>, namespace: Described): UsedExport[] {
  return [...keys].map((key) => {
    const shown = GENERATED_IMPORT.test(name) ? key : name + propertyLabel(key);
    try {
      return { namespace, key, value: Reflect.get(module, key) as unknown, label: variableLabel(shown) };
    } catch {
      throw tooEarly(shown);
    }
  });
}

export function capturedVariables(
  syntax: FunctionSyntax,
  slots: FunctionSlots,
  state: CaptureState,
): CapturedVariables {
  const bindings: Binding[] = [];
  const exports: UsedExport[] = [];
  let createsGlobal = false;
  const fileScope = slots.scopes.findLast(({ description }) => description !== "Global");
  for (const [name, { assigned, members }] of syntax.free) {
    const feature = moduleFeature(name, slots);
    const variable = feature ? undefined : variableNamed(name, slots.scopes);
    if (!variable) {
      if (feature) bindings.push({ name, value: feature });
      createsGlobal ||= assigned;
      continue;
    }
    if (variable.uninitialised) throw tooEarly(name);
    const { value, scope } = variable;
    if (members && isReference(value) && !exportOf(value) && isModuleUsedFor(value, members)) {
      const namespace = state.namespaces.get(value) ?? new Described({ kind: "Object", args: [] });
      state.namespaces.set(value, namespace);
      bindings.push({ name, value: namespace });
      exports.push(...usedExports(name, value, members, namespace));
      continue;
    }
    const madeByCall = scope === slots.scopes[0] && scope !== fileScope ? syntax.source : undefined;
    bindings.push({ name, value, use: { variable, assigned, scriptId: slots.location?.scriptId, madeByCall } });
  }
  return { bindings, exports, createsGlobal };
}
