import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { recordedCases, replay } from "../../scripts/spark/replay.js";
import { useSpark } from "../support/session.js";

const folder = fileURLToPath(new URL("cases/", import.meta.url));
const spark = useSpark();

test.each(readdirSync(folder))("%s gives Spark's answers", async (name) => {
  const cases = recordedCases(folder + name);
  const reports = (await replay(spark, cases)).map(({ report }) => report);
  expect(cases.length).toBeGreaterThan(0);
  expect(reports.length, `${reports.length} of ${cases.length} differ:\n\n${reports.join("\n")}\n\n`).toBe(0);
});
