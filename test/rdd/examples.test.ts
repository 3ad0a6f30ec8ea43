import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { runNode } from "../support/process.js";

const run = async (...args: string[]) => (await runNode(["dist/cli.js", "run", ...args])).stdout;

test("word count", async () => {
  const folder = folderWith({ "text.txt": "The cat, the café.\nA cat; THE end\n" });
  expect(await run("examples/rdd/word-count.ts", folder)).toBe("3 the\n2 cat\n1 a\n1 café\n1 end\n");
});

test("PageRank", async () => {
  expect(await run("examples/rdd/pagerank.ts")).toMatch(/^home 1\.8\d\ncats 1\.0\d\nabout 0\.9\d\nblog 0\.15\n$/);
});

test("k-means", async () => {
  expect(await run("examples/rdd/k-means.ts")).toBe("0, 1\n10, 10\n20, 5\n");
});

test("the access log job", async () => {
  const out = join(folderWith(), "out");
  const printed = await run("examples/access-log/main.ts", "examples/data/access.log", out);
  expect(printed).toMatch(/\| +119\|[^]*could not be read: 1\n[^]*\| +304\| +\d+\| +NULL\|[^]*Saved to/);
});
