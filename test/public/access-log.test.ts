import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { runNode } from "../support/process.js";
import { publicData } from "../support/public-data.js";

test("the main job gives the known figures of a real web server's log", async () => {
  const out = join(folderWith(), "out");
  const { stdout } = await runNode([
    "dist/cli.js",
    "run",
    "examples/access-log/main.ts",
    publicData("access-log/access.log"),
    out,
  ]);
  expect(stdout).toMatch(/\| +9999\| +1753\|2747282505\|[^]*could not be read: 1\n/);
  const [success, part] = readdirSync(out).sort();
  const counts = readFileSync(join(out, part), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(",", 2).join(": "));
  expect(success).toBe("_SUCCESS");
  expect(counts).toEqual([
    "status: requests",
    "200: 9125",
    "206: 45",
    "301: 164",
    "304: 445",
    "403: 2",
    "404: 213",
    "416: 2",
    "500: 3",
  ]);
});
