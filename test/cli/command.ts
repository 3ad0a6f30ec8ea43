import { join } from "node:path";
import { ROOT, runNode, startNode } from "../support/process.js";

export const CLI = join(ROOT, "dist/cli.js");

type Options = Parameters<typeof startNode>[1];

export const kindling = (args: string[], options?: Options) => runNode([CLI, ...args], options);
export const startKindling = (args: string[], options?: Options) => startNode([CLI, ...args], options);

/** A frame of Node's, of a dependency or of Kindling's own. */
export const INTERNAL_FRAME = /node:internal|node_modules|\/dist\/|\/packages\//;
