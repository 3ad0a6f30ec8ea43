import { promisify } from "node:util";
import { classOf, type GraphNode, identityOf, isNative, isReference, Refusal } from "#executor";
import { type FunctionSlots, slotsOf } from "../inspect/function-slots.js";
import { isInMainFile, originOf } from "../inspect/origin.js";
import { STANDARD_GLOBALS } from "../inspect/variables.js";
import { type FunctionSyntax, syntaxOf } from "../syntax/function-syntax.js";
import type { CaptureState } from "./capture-state.js";
import { capturedVariables, type CapturedVariables, variableLabel } from "./captured-variables.js";
import { classIdOf } from "./class-identities.js";
import { addedParents, addedProperties, homeOf, ownPrototype, valueOfInput } from "./class-parts.js";
import {
  IndexGrew,
  indexGlobals,
  indexLoadedModules,
  indexOrigin,
  indexRecordTypes,
  runtimeExportNamed,
} from "./export-index.js";
import { functionNode } from "./function-node.js";
import { requireNode } from "./module-values.js";

const NO_VARIABLES: CapturedVariables = { bindings: [], exports: [], createsGlobal: false };

function describeNative(fn: { name: string }): GraphNode {
  // Console methods and the like are bound functions too, so Node's own are looked for first.
  if (indexLoadedModules()) throw new IndexGrew();
  const { bound } = slotsOf(fn);
  if (!bound) {
    throw new Refusal(
      `the native function ${fn.name || "(anonymous)"}, which no loaded module exports`,
      "Get it from its module or object inside the function.",
    );
  }
  const [target, self, ...args] = bound;
  return {
    kind: "bound",
    args: [target, self, ...args],
    label: (index) =>
      index === 0 ? "" : variableLabel(index === 1 ? "its bound this" : `its bound argument ${index - 1}`),
  };
}

function refuseLexical(syntax: FunctionSyntax): void {
  if (syntax.form !== "arrow") return;
  const word = syntax.usesThis || syntax.usesSuper ? "this" : syntax.free.has("arguments") ? "arguments" : undefined;
  if (!word) return;
  throw new Refusal(
    `an arrow function that uses "${word}" of the code around it`,
    `Copy what it needs into a constant first, as in "const { rate } = this" or "const self = this", and use that.`,
  );
}

/** A function that Node made at run time, or exports through a getter. Its own text would bring Node's insides along. */
function describeRuntime(fn: { name: string }, { scopes }: FunctionSlots): GraphNode {
  const reference = runtimeExportNamed(fn);
  if (reference) return { kind: "export", args: [JSON.stringify(reference)] };
  const original = scopes[0]?.object.original ?? scopes[0]?.object.orig;
  if (original && Reflect.get(fn, promisify.custom) === fn) return { kind: "promisified", args: [original] };
  throw new Refusal("a function that Node made and no module exports", "Make it inside the function that uses it.");
}

/** The receiver of a bound method, or else whatever held the method. */
function homeCandidates(holder: unknown, { bindings }: CapturedVariables): unknown[] {
  const bound = typeof holder === "function" && isNative(holder) ? slotsOf(holder).bound : undefined;
  return [bound?.[1] ?? holder, ...bindings.map(({ value }) => value)];
}

/** A function goes by value, unless this finds that a module may export it and throws `IndexGrew`. */
export function describeFunction(fn: { name: string }, holder: unknown, state: CaptureState): GraphNode {
  if (STANDARD_GLOBALS.has(fn.name) && Reflect.get(globalThis, fn.name) === fn) {
    return { kind: "export", args: [JSON.stringify({ module: { kind: "global" }, path: [fn.name] })] };
  }
  if (isNative(fn)) return describeNative(fn);
  const required = requireNode(fn);
  if (required) return required;

  let knownSlots: FunctionSlots | undefined;
  const slots = () => (knownSlots ??= slotsOf(fn));
  const syntax = syntaxOf(fn);
  const variables = syntax.free.size > 0 ? capturedVariables(syntax, slots(), state) : NO_VARIABLES;
  const { own, inherited } = addedProperties(fn, syntax);
  const parents = addedParents(fn, syntax);
  const prototype = ownPrototype(fn);
  const isClass = !!prototype && (!!syntax.class || syntax.usesThis || inherited.length + parents.length > 0);

  // Finding a function's file starts the debugger. That is spared for a lambda written in the call, and for a function
  // that is the same wherever it runs.
  const isInline = syntax.form === "arrow" && fn.name === "" && !state.insideFunctions;
  const isSelfContained =
    !isClass && own.length === 0 && variables.bindings.every(({ value, use }) => !isReference(value) && !use?.assigned);
  if (!isInline && !isSelfContained && !isInMainFile(fn)) {
    indexRecordTypes();
    const origin = originOf(slots());
    indexOrigin(origin);
    if (origin.kind === "runtime") return describeRuntime(fn, slots());
  }
  const realm = knownSlots?.scopes.at(-1)?.object;
  if (realm && realm !== globalThis && indexGlobals(realm)) throw new IndexGrew();

  refuseLexical(syntax);
  let inputs = syntax.class?.inputs.map((input) => valueOfInput(input, fn, slots)) ?? [];
  if (syntax.usesSuper || syntax.usesOuterPrivate) {
    const home = homeOf(fn, homeCandidates(holder, variables));
    const owner = home && (typeof home.object === "function" ? home.object : classOf(home.object));
    if (home && owner && syntaxOf(owner).class?.methods.has(syntax.source)) return home.member;
    if (!home || syntax.usesOuterPrivate) {
      throw new Refusal(
        `a function that uses ${syntax.usesSuper ? "super" : "a #private member"} and was taken out of its class or object`,
        "Call it as a method, as in (x) => object.method(x), or copy the value into a constant first.",
      );
    }
    inputs = [Object.getPrototypeOf(home.object)];
  }
  for (const { name } of variables.bindings) {
    if (syntax.free.get(name)?.overwritten) state.assignments.push({ fn, name, slots: slots() });
  }
  const classId = isClass ? classIdOf(fn) : undefined;
  if (prototype && classId && identityOf(prototype)) state.classes.add(classId);
  return functionNode({ ...variables, fn, syntax, classId, inputs, own, inherited, parents }, state);
}
