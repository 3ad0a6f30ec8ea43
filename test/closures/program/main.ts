// Runs every case in a worker, and prints those that went wrong, and where an error is said to come from.
import { inspect, isDeepStrictEqual } from "node:util";
import { SparkContext } from "kindling";
import { cases, explode } from "./cases.js";

async function main() {
  console.log("started");
  const sc = new SparkContext({ master: "local[1]" });
  const one = sc.parallelize([0], 1);
  for (const [name, closure, expected] of cases) {
    const answer = one.mapAsync(async () => closure()).first();
    const actual = await answer.catch((error: unknown) => error);
    if (!isDeepStrictEqual(actual, expected)) console.log(`${name}: ${inspect(actual, { depth: 4 })}`);
  }
  const failed = one.map(() => explode()).count();
  console.log(await failed.catch((error: Error) => /cases\.ts:\d+/.exec(error.message)?.[0] ?? error.message));
  await sc.stop();
}

void main();
