import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { MANY_TASKS, sessionWithUi, uiAfterJob } from "../ui/ui.js";
import { aptInstall } from "./support/servers.js";

const FIND_CHROMIUM = "command -v chromium";
let browser: Browser;

beforeAll(async () => {
  aptInstall(FIND_CHROMIUM, "chromium");
  const executablePath = execFileSync("sh", ["-c", FIND_CHROMIUM], { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
});
afterAll(() => browser?.close());

/** The test fails if the page throws, breaks its security policy or asks for anything from elsewhere. */
async function open(url: string) {
  const page = await browser.newPage();
  const problems: string[] = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => /Security Policy|Trusted/.test(message.text()) && problems.push(message.text()));
  page.on("request", (request) => request.url().startsWith(url) || problems.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.goto(url);
  const follow = (name: string | RegExp) => page.getByRole("link", { name, exact: true }).first().press("Enter");
  const sees = (text: string | RegExp) => page.getByText(text).first().waitFor();
  return { page, follow, sees };
}

test("follows a job from its start to the end of the application, by keyboard", async () => {
  const { sc, url } = await sessionWithUi();
  const { page, follow, sees } = await open(url);
  await sees("No jobs yet");
  const job = sc
    .range(0, 100, 1, 4)
    .repartition(2)
    .foreach(() => new Promise((resolve) => setTimeout(resolve, 600_000)))
    .catch(() => undefined);
  await follow(/^foreach at/);
  await sees("Tasks of stage 1");
  await page.locator(".bar.running").nth(1).waitFor();
  await page.locator(".graph .box.running").waitFor();
  expect([await page.locator(".graph .box").count(), await page.locator(".graph path").count()]).toEqual([2, 1]);
  sc.cancelAllJobs();
  await job;
  await page.locator(".title .badge.cancelled").waitFor();
  await sc.stop();
  await sees(/^ended$/);
});

test("a report shows every page without a server, and users' text as text", async () => {
  const markup = "</script><img src=x onerror=alert(1)>";
  const report = join(folderWith(), "report.html");
  const { sc, spark } = await sessionWithUi({ "kindling.ui.report": report, "spark.app.name": markup });
  await spark.sql(`SELECT '${markup}' FROM range(1000) WHERE id % 4 = 0`).cache().collect();
  await expect(sc.parallelize([markup]).foreach((text) => Promise.reject(new Error(text)))).rejects.toThrow();
  await sc.stop();
  const { page, follow, sees } = await open(pathToFileURL(report).href);
  const tour = [
    [/^foreach at/, "TASK_FAILED"],
    [/^stage \d/, "Slowest tasks"],
    ["SQL", `SELECT '${markup}'`],
    [/^cache at/, "250 rows"],
    ["Storage", "Cached partitions"],
    ["Executors", "Tasks done"],
    ["Environment", "spark.app.name"],
  ] as const;
  for (const [link, text] of tour) {
    await follow(link);
    await sees(text);
    expect(await page.locator("img").count()).toBe(0);
  }
  const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await background()).not.toBe(light);
  await page.getByRole("button", { name: /light and dark/ }).press("Enter");
  expect(await background()).toBe(light);
});

test("the straggler among 100,000 tasks stands out on a small page", async () => {
  const { page, follow, sees } = await open((await uiAfterJob(MANY_TASKS, 10_000)).url);
  await follow("job");
  await sees("Partition 54321 took 10 min");
  await sees("9,990 more steps");
  expect(await page.locator(".bar.slow").textContent()).toContain("Partition 54321");
  expect(await page.locator("*").count()).toBeLessThan(1000);
});
