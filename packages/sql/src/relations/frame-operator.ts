import { referencesTo } from "#executor";

export const frameOperator = referencesTo<typeof import("./sql-frames.entry.js")>("sql-frames");
