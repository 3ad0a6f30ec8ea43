import { referencesTo } from "#executor";

export const jdbcOperator = referencesTo<typeof import("./jdbc-operators.entry.js")>("jdbc-operators");
