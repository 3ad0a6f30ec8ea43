import { builtInFunctions } from "./built-in.js";
import * as constructors from "./constructors.js";
import type { BuiltInFunctions } from "./signatures.js";

export type Functions = typeof constructors & Omit<BuiltInFunctions, keyof typeof constructors>;

const builtIn = builtInFunctions();

/**
 * Spark's functions of columns, by their SQL names. A string is a column's name, except where the function expects a
 * constant, such as a pattern. Any other value is a constant.
 *
 * @example
 * import { functions as F } from "kindling";
 * cats.groupBy(F.upper("breed")).agg(F.round(F.avg("age"), 1).as("age"));
 */
export const functions = Object.freeze({ ...builtIn, mean: builtIn.avg, ...constructors }) as unknown as Functions;
