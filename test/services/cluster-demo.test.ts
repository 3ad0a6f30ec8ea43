import { execSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { folderWith } from "../support/folders.js";
import { ROOT, runNode } from "../support/process.js";
import { installRedis } from "./support/redis.js";

const read = (name: string) => readFileSync(join(ROOT, name), "utf8");

/** Follows the Dockerfile with a clean folder as each stage's /app, and gives the last. */
function buildImage() {
  const context = read(".dockerignore").split("\n");
  const stages: string[] = [];
  for (const [instruction, ...words] of read("Dockerfile")
    .split("\n")
    .map((line) => line.split(" "))) {
    const app = stages[stages.length - 1];
    if (instruction === "FROM") stages.push(folderWith());
    // The one step that reaches outside /app makes the volume's mount point.
    if (instruction === "RUN" && !words.includes("/shared")) execSync(words.join(" "), { cwd: app, stdio: "pipe" });
    if (instruction !== "COPY") continue;
    const fromBuild = words[0] === "--from=build";
    const target = words[words.length - 1];
    for (const name of words.slice(fromBuild ? 1 : 0, -1).map((source) => source.replace("/app/", ""))) {
      if (!fromBuild) expect(context).toContain(`!${name}`);
      const to = join(app, target === "./" ? name : target);
      cpSync(join(fromBuild ? stages[0] : ROOT, name), to, { recursive: true, verbatimSymlinks: true });
    }
  }
  return stages[stages.length - 1];
}

test("the compose file's commands run the main job in what the Dockerfile builds", { timeout: 900_000 }, async () => {
  installRedis();
  const app = buildImage();
  expect(existsSync(join(app, "node_modules/vitest"))).toBe(false);
  const demo = await runNode(["scripts/demo-cluster.js", app]);
  expect(demo).toMatchObject({ code: 0, stderr: "" });
  const local = await runNode([
    "dist/cli.js",
    "run",
    "examples/access-log/main.ts",
    "examples/data/access.log",
    folderWith(),
  ]);
  const printed = [...demo.stdout.matchAll(/^driver +\| (.*\n)/gm)].map(([, line]) => line).join("");
  expect(printed.split("Saved to")[0]).toBe(local.stdout.split("Saved to")[0]);
  expect(demo.stdout.match(/Executor \S+ is ready/g)).toHaveLength(3);
  expect(demo.stdout).toContain("Serving app-");
});

test("the demo publishes no port, and runs nothing as root", () => {
  const { redis, executor, driver } = parse(read("docker-compose.yml"), { merge: true }).services;
  expect([redis.ports, executor.ports, driver.ports]).toEqual([undefined, undefined, undefined]);
  expect([redis.user, /^USER (.*)/m.exec(read("Dockerfile"))?.[1]]).toEqual(["redis", "node"]);
});
