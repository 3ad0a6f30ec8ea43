export type * from "./engine.js";
export { coalesceNode, mapNode, sourceNode, unionNode, zipNode } from "./lineage/narrow-nodes.js";
export type { BucketRange, Label, LineageNode } from "./lineage/node.js";
export { type Shuffle, shuffle, shuffleReadNode } from "./lineage/shuffle.js";
