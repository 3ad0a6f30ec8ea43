import { CONDITIONALS } from "./conditional/conditionals.js";
import { LET } from "./conditional/let.js";
import { ACCESS } from "./operators/access.js";
import { ARITHMETIC } from "./operators/arithmetic.js";
import { COMPARISONS } from "./predicate/comparison.js";
import { IN_LIST } from "./predicate/in-list.js";
import { LOGIC } from "./predicate/logic.js";

/** The operators, and the functions on conditions, numbers and time, by family. */
export const CORE_FAMILIES = {
  Predicates: [...COMPARISONS, ...LOGIC, IN_LIST],
  Conditional: [...CONDITIONALS, LET],
  Math: [...ARITHMETIC],
  Conversion: [...ACCESS],
};

export const CORE_FUNCTIONS = Object.values(CORE_FAMILIES).flat();
