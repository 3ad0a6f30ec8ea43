import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { projectWith, ROOT, runNode } from "../support/process.js";
import { documentsOf } from "./ui.js";

async function runJob(body: string, { report = "reports/out.html", command = [] as string[] } = {}) {
  const cwd = projectWith({
    "job.mjs": `import { SparkContext } from "kindling";
const sc = new SparkContext({ master: "local[1]", config: { "kindling.ui.report": "${report}" } });
${body}`,
  });
  return { ...(await runNode([...command, "job.mjs"], { cwd })), report: join(cwd, report) };
}

test.each([
  ["stops its context", "await sc.range(5).count(); await sc.stop();", [], 0, ["succeeded"], undefined],
  ["never stops it", "await sc.range(5).count();", [join(ROOT, "dist/cli.js"), "run"], 0, ["succeeded"], undefined],
  [
    "handles an uncaught error",
    "process.on('uncaughtException', () => {}); setTimeout(() => missing());",
    [],
    0,
    [],
    undefined,
  ],
  ["throws at once", "throw new Error('no input');", [], 1, [], "no input"],
  [
    "exits during a job",
    "sc.addSparkListener({ onTaskStart: () => process.exit(3) }); await sc.range(5).count();",
    [],
    3,
    ["running"],
    "The program ended with exit code 3.",
  ],
])("is written once by a program that %s", async (_, body, command, exitCode, states, message) => {
  const { code, stderr, report } = await runJob(body, { command });
  const { overview } = documentsOf(report);
  expect([code, stderr.match(/Report written to/g)?.length]).toEqual([exitCode, 1]);
  expect(overview.jobs).toMatchObject(states.map((state) => ({ state })));
  expect(overview.failure?.message).toBe(message);
});

test("shows a failure with the user's line, as text", async () => {
  const line = `  throw new Error("</script><b>bad</b>");`;
  const { code, report } = await runJob(`await sc.range(1).foreach(() => {\n${line}\n});`);
  const documents = documentsOf(report);
  const { failure } = documents["jobs/0"].job;
  expect(code).toBe(1);
  expect(failure.location).toMatch(/job\.mjs:4:\d+$/);
  expect(failure.source).toContainEqual({ number: 4, text: line, threw: true });
  expect(documents["stages/0"].failures).toMatchObject([{ partition: 0, failure: { source: failure.source } }]);
  expect(readFileSync(report, "utf8")).not.toContain("<b>");
});

test("a report that cannot be written is a warning", async () => {
  const { code, stderr } = await runJob("await sc.stop();", { report: "job.mjs/out.html" });
  expect([code, stderr]).toEqual([0, expect.stringContaining("WARN The report could not be written")]);
});
