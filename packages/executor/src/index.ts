export { bundleUrl, loadBundle, loadReference, type ModuleReference, referencesTo } from "./module-reference.js";
export { compileFunction } from "./pipeline/compile.js";
export { STOP } from "./pipeline/fuse.js";
export { type Chunks, isSync, Records } from "./pipeline/records.js";
export type * from "./task/task.js";
