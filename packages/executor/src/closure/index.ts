export { hasPrivateMembers } from "./library-classes.js";
export type { ModuleExport, SharedModule } from "./module-export.js";
export { type Reviver, TRAVEL, type Travel } from "./protocol.js";
export { reviveClosure, revivesClosures } from "./revive.js";
export type { FunctionCode } from "./revive-function.js";
export { isReference, walkExports } from "./walk-exports.js";
