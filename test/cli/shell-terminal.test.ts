import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { ROOT } from "../support/process.js";
import { CLI } from "./command.js";
import { KEYS, pasted, startOnTerminal } from "./terminal.js";

const startShell = (options?: Parameters<typeof startOnTerminal>[1]) =>
  startOnTerminal([CLI, "shell", "--no-ui", "--master", "local[2]"], options);

test("lines are run, continued, completed and remembered", async () => {
  const env = { HOME: folderWith() };
  const shell = startShell({ env });
  expect(await shell.enter("const n: number = await sc.range(5).count()")).toBe("");
  expect(await shell.send("sc.range(3).map((x) =>\rx + n).collect()\r")).toMatch(/\n\[ 5, 6, 7 \]$/);
  expect(await shell.enter("const lost = missing()")).toMatch(/^ReferenceError: missing is not defined/);
  expect(await shell.enter("lost")).toMatch(/^ReferenceError: lost is not defined/);
  shell.press(`sc.defaultP${KEYS.tab}`);
  await shell.shows(/sc\.defaultParallelism$/);
  shell.press(KEYS.enter);
  await shell.shows(/\n2\nkindling>$/);
  shell.press(KEYS.ctrlD);
  expect(await shell.ended).toBe(0);
  expect(shell.raw()).toContain("\x1b[33m2\x1b[39m");

  const next = startShell({ env: { ...env, NO_COLOR: "1" } });
  expect(await next.send(KEYS.up + KEYS.enter)).toBe("kindling> sc.defaultParallelism\n2");
  next.press(".exit\r");
  expect(await next.ended).toBe(0);
  expect(next.raw().replaceAll("\x1b", "^")).not.toMatch(/\^\[[\d;]*m/);
});

test("Ctrl-C ends a job, a wait, a loop or a half-typed entry, and keeps the shell", async () => {
  const shell = startShell();
  await shell.enter("const kept = 41");
  const endless = {
    job: "sc.range(2).foreach((n) => { console.log('in ' + 'job'); for (;;); })",
    wait: "new Promise(() => setTimeout(console.log, 0, 'in ' + 'wait'))",
    loop: "for (console.log('in ' + 'loop'); ; );",
  };
  for (const [name, line] of Object.entries(endless)) {
    shell.press(line + KEYS.enter);
    await shell.shows(`in ${name}`);
    shell.press(KEYS.ctrlC);
    await shell.shows(/Cancelled\.\nkindling>$/);
  }
  shell.press("[1,\r2");
  await shell.shows(/\.\.\. 2$/);
  shell.press(KEYS.ctrlC);
  expect(await shell.enter("sc.range(1).map((n) => kept + 1).first()")).toBe("42");
  expect(shell.screen()).not.toContain("Stage");
});

test("a paste is run when it is whole, and stops at a failure", async () => {
  const shell = startShell();
  const chain = "const doubled = sc.range(3)\n\t.map((n) => n * 2)\ndoubled\n\t.collect()";
  expect(await shell.send(pasted(`${chain}\n`))).toMatch(/\.collect\(\)\n\[ 0, 2, 4 \]$/);
  shell.press(pasted(chain.replace("2", "3")));
  await shell.shows(/\.collect\(\)$/);
  shell.press(KEYS.enter);
  await shell.shows(/\.collect\(\)\n\[ 0, 3, 6 \]\nkindling>$/);
  expect(await shell.send(pasted("missing()\nconsole.log('un' + 'safe')\n"))).toMatch(/Skipped the line after it\.$/);
  expect(shell.screen()).not.toContain("unsafe");
});

test("the web UI is on unless it is refused", async () => {
  const shell = startOnTerminal([CLI, "shell", "--conf", "spark.ui.port=0"]);
  expect(await shell.enter("sc.uiWebUrl")).toMatch(/^'http:\/\/127\.0\.0\.1:\d+/);
  expect(shell.screen()).toMatch(/^Web UI at /m);
  expect(await startShell().enter("(await sc.uiWebUrl) ?? 'none'")).toBe("'none'");
});

test("a walkthrough can be pasted", async () => {
  const cwd = join(ROOT, "examples/walkthroughs");
  const read = (path: string) => readFileSync(join(ROOT, path), "utf8");
  const shown = await startShell({ cwd }).send(pasted(read("examples/walkthroughs/03-infer-a-schema.ts")));
  expect(shown).toContain(read("test/dataframe/walkthrough-output/03-infer-a-schema.txt").trimEnd());
});
