import { classOf } from "../codec/built-ins.js";
import type { Identity, IdentitySource } from "../codec/identities.js";
import { loadedModules, type ModuleExport, type SharedModule, valueOfExport } from "./module-export.js";
import { walkExports } from "./walk-exports.js";

const PREFIX = "export:";

/** Whether a class or its ancestors use #private members, which no code outside them can copy. */
export function hasPrivateMembers(prototype: object | null): boolean {
  for (let link = prototype; link; link = Object.getPrototypeOf(link) as object | null) {
    const constructor = classOf(link);
    if (constructor && /\bthis\??\.#/.test(Function.prototype.toString.call(constructor))) return true;
  }
  return false;
}

function exportOf(prototype: object): ModuleExport | undefined {
  let found: ModuleExport | undefined;
  for (const [key, exports] of loadedModules) {
    const module = JSON.parse(key) as SharedModule;
    if (module.kind === "global" || module.kind === "node") continue;
    walkExports(exports, { depth: 3, getterDepth: 1 }, (value, path) => {
      if (value === prototype) found ??= { module, path };
      return !found;
    });
  }
  return found;
}

/** A class that a package exports is known by where it is exported, so any thread can load it on meeting an instance. */
export const libraryClasses: IdentitySource = {
  identify(value): Identity | undefined {
    if (typeof value === "symbol" || hasPrivateMembers(value)) return undefined;
    const found = exportOf(value);
    return found && { id: PREFIX + JSON.stringify(found), value };
  },
  find(id): Identity | undefined {
    if (!id.startsWith(PREFIX)) return undefined;
    return { id, value: valueOfExport(JSON.parse(id.slice(PREFIX.length)) as ModuleExport) as object };
  },
};
