// Ranks the pages of a small web by their links.
import { SparkContext } from "kindling";

const DAMPING = 0.85;
const ROUNDS = 30;
const sc = new SparkContext({ appName: "PageRank" });

// Grouping partitions the links by page, so each round's join leaves them where they are.
const links = sc
  .parallelize([
    ["home", "cats"],
    ["home", "about"],
    ["cats", "home"],
    ["about", "home"],
    ["blog", "home"],
    ["blog", "cats"],
  ])
  .groupByKey()
  .cache();

let ranks = links.mapValues(() => 1);
for (let round = 0; round < ROUNDS; round++) {
  const shares = links
    .join(ranks)
    .values()
    .flatMap(([targets, rank]) => targets.map((page) => [page, rank / targets.length] as const));
  // A page that nothing links to has no shares, and must still keep its rank.
  ranks = links
    .leftOuterJoin(shares.reduceByKey((a, b) => a + b))
    .mapValues(([, sum]) => 1 - DAMPING + DAMPING * (sum ?? 0));
}

for (const [page, rank] of await ranks.sortBy(([, rank]) => rank, false).collect()) console.log(page, rank.toFixed(2));
await sc.stop();
