import { resolve } from "node:path";

/** A path inside the folder of public data sets that `npm run test:public` reads. */
export function publicData(...parts: string[]) {
  return resolve(process.env.KINDLING_PUBLIC_DATA ?? "../shared/data", ...parts);
}
