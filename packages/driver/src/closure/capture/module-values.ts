import { createRequire, Module } from "node:module";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { types } from "node:util";
import { Described, type GraphNode, isNative, isReference } from "#executor";
import type { FunctionSlots } from "../inspect/function-slots.js";
import { originOf, pathOfUrl } from "../inspect/origin.js";
import { DYNAMIC_IMPORT, IMPORT_META, syntaxOf } from "../syntax/function-syntax.js";

const { cache } = createRequire(import.meta.url);

/** An ES module's namespace, or what a compiler or a test runner makes in its place. */
export function isNamespace(value: object): boolean {
  if (types.isModuleNamespaceObject(value)) return true;
  const own = (key: PropertyKey) => Object.getOwnPropertyDescriptor(value, key);
  if (own(Symbol.toStringTag)?.value === "Module" || own("__esModule")?.value === true) return true;
  if (!own("default")) return false;
  // The wrapper that esbuild or tsc puts around a CommonJS module.
  const others = Object.keys(value).filter((key) => key !== "default");
  return others.length > 0 && others.every((key) => own(key)?.get);
}

const needsThis = (member: unknown) => typeof member === "function" && !isNative(member) && syntaxOf(member).usesThis;

/** Whether a value is a module, so that a function which names only these members needs no others. */
export function isModuleUsedFor(value: unknown, members: ReadonlySet<string>): value is object {
  if (!isReference(value) || typeof value === "function") return false;
  if (isNamespace(value) || value instanceof Module) return true;
  if (!Object.values(cache).some((module) => module?.exports === value)) return false;
  return [...members].every((key) => Object.hasOwn(value, key) && !needsThis(Reflect.get(value, key)));
}

/** A module's `require` is made anew for the same folder. */
export function requireNode(fn: object): GraphNode | undefined {
  if (!Object.hasOwn(fn, "resolve") || !Object.hasOwn(fn, "extensions")) return undefined;
  const folder = (fn as NodeJS.Require).resolve.paths?.("./any")?.[0];
  return { kind: "require", args: [folder ?? process.cwd()] };
}

/** What stands for `import.meta` or `import()`, under our name for them or the one that vitest compiles them to. */
export function moduleFeature(name: string, slots: FunctionSlots): object | undefined {
  const isMeta = name === IMPORT_META || name === "__vite_ssr_import_meta__";
  if (!isMeta && name !== DYNAMIC_IMPORT && name !== "__vite_ssr_dynamic_import__") return undefined;
  const filename = pathOfUrl(originOf(slots).script?.url ?? "");
  const folder = filename === undefined ? process.cwd() : dirname(filename);
  if (!isMeta) return new Described({ kind: "import", args: [folder] });
  return { url: filename && pathToFileURL(filename).href, filename, dirname: folder };
}
