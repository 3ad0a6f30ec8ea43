import { type CoreOperators, referencesTo } from "#executor";

/** Names an operator, action or shuffle writer of the executor's own. */
export const coreOperator = referencesTo<CoreOperators>("core-operators");
