import { get } from "node:http";
import { SparkContext } from "kindling";
import { expect, test } from "vitest";
import { projectWith, startNode } from "../support/process.js";
import { sessionWithUi } from "./ui.js";

test("is off unless it is asked for", async () => {
  await using sc = new SparkContext({ master: "local[1]" });
  expect(await sc.uiWebUrl).toBeUndefined();
});

test.each(["http", "-1", "1.5", "65536"])("refuses the port %s", (port) => {
  expect(() => new SparkContext({ config: { "spark.ui.port": port } })).toThrow(/spark.ui.port .* from 0 to 65535/);
});

test("takes the next free port, and frees it on stop", async () => {
  const first = await sessionWithUi();
  const port = Number(new URL(first.url).port);
  const second = await sessionWithUi({ "spark.ui.port": port });
  expect(new URL(second.url).hostname).toBe("127.0.0.1");
  expect(Number(new URL(second.url).port)).toBeGreaterThan(port);
  await first.sc.stop();
  expect((await sessionWithUi({ "spark.ui.port": port })).url).toBe(first.url);
});

test("answers only reads, of its own documents, under its own names", async () => {
  const { url } = await sessionWithUi();
  const status = (host: string, path = "/api/overview", method = "GET") =>
    new Promise((resolve) => get(url, { path, method, headers: { host } }, (res) => resolve(res.resume().statusCode)));
  for (const host of ["localhost:4040", "127.0.0.1", "[::1]:9000"]) expect(await status(host)).toBe(200);
  for (const host of ["site.example", "localhost.example", "127.0.0.1.example:4040"])
    expect(await status(host)).toBe(403);
  for (const path of ["/api/jobs/7", "/api/__proto__", "/../package.json", "/%"])
    expect(await status("localhost", path)).toBe(404);
  expect(await status("localhost", "/", "POST")).toBe(405);
});

test("the page may run only its own script", async () => {
  const policy = (await fetch((await sessionWithUi()).url)).headers.get("content-security-policy");
  expect(policy).toMatch(/^default-src 'none'; script-src 'sha256-[^' ]+'; .*frame-ancestors 'none'/);
  expect(policy).not.toContain("unsafe");
});

test("a connected browser does not keep the process alive", async () => {
  const cwd = projectWith({
    "job.mjs": `import { SparkContext } from "kindling";
      const sc = new SparkContext({ config: { "spark.ui.enabled": true, "spark.ui.port": 0 } });
      const waiting = setInterval(() => {}, 1000);
      process.once("SIGUSR2", () => clearInterval(waiting));
      console.log(await sc.uiWebUrl);`,
  });
  const { child, ended } = startNode(["job.mjs"], { cwd });
  const url = await new Promise<string>((resolve) => child.stdout.once("data", (line) => resolve(line.trim())));
  const poll = () => fetch(`${url}/api/overview`).then((response) => response.text());
  await poll();
  child.kill("SIGUSR2");
  await expect
    .poll(
      () =>
        poll().then(
          () => "up",
          () => "down",
        ),
      { timeout: 60_000 },
    )
    .toBe("down");
  expect(await ended).toMatchObject({ code: 0, stderr: `Web UI at ${url}\n` });
});
