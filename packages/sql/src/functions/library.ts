import { GENERATORS } from "./generator/generators.js";
import { WINDOW_FUNCTIONS } from "./window/window-functions.js";

/** Every function that is not an operator, conditional, predicate, math or date function. */
export const LIBRARY = [...WINDOW_FUNCTIONS, ...GENERATORS] as const;
