import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { recordedCases, replay } from "../../scripts/spark/replay.js";
import { useSpark } from "../support/session.js";

const spark = useSpark();

const STRATEGIES = {
  "broadcast joins and key filters": {
    "spark.sql.optimizer.runtime.bloomFilter.applicationSideScanSizeThreshold": "0",
  },
  "shuffled joins and unmerged partitions": {
    "spark.sql.autoBroadcastJoinThreshold": "-1",
    "spark.sql.adaptive.advisoryPartitionSizeInBytes": "1",
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.shuffle.partitions": "3",
  },
  "no optional rule": {
    "spark.sql.optimizer.excludedRules":
      "CollapseProjects,FoldConstants,SimplifyConditions,FactorDisjunctions,EliminateSorts,EliminateOuterJoins," +
      "PushDownFilters,InferFilters,ReorderJoins,TakeTopRows,ShareSubexpressions,PruneColumns",
  },
};

describe.each(Object.entries(STRATEGIES))("tables in three partitions, with %s", (_, settings) => {
  test.each(["joins", "decorrelation", "window-frames"])("%s.sql gives Spark's answers", async (name) => {
    const cases = recordedCases(fileURLToPath(new URL(`../sql/cases/${name}.sql`, import.meta.url))).map((each) => ({
      ...each,
      sql: each.setUp ? each.sql.replace("SELECT *", "SELECT /*+ REPARTITION(3) */ *") : each.sql,
      config: { ...each.config, ...settings },
    }));
    expect((await replay(spark, cases)).map(({ report }) => report)).toEqual([]);
  });
});
