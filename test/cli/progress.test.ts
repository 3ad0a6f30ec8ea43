import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { projectWith, runNode } from "../support/process.js";
import { startOnTerminal } from "./terminal.js";

/** Its third task prints and then waits, each time until a file appears. */
const JOB = `import { existsSync } from "node:fs";
import { SparkContext } from "kindling";
const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
const waitFor = (file) => { while (!existsSync(file)) sleep(20); };
process.stdout.write("Counting: ");
const count = await new SparkContext({ master: "local[1]" }).range(0, 4, 1, 4).map((n) => {
  sleep(200);
  if (n === 2) waitFor("print"), console.log("a line"), waitFor("end");
}).count();
console.log(String(count));`;

test("a bar shows the stage on a terminal, and leaves the output as it would be without", async () => {
  const cwd = projectWith({ "job.js": JOB });
  const job = startOnTerminal(["job.js"], { cwd });
  const bar = String.raw`Stage 0 \[={10}> {9}\] 2/4  [\d.]+k? \w+/s  \d+s left  count at job\.js:9$`;
  await job.shows(new RegExp(`^Counting:\n${bar}`));
  writeFileSync(join(cwd, "print"), "");
  await job.shows(new RegExp(`^Counting: a line\n\n${bar}`));
  writeFileSync(join(cwd, "end"), "");
  expect(await job.ended).toBe(0);
  expect(job.screen()).toBe("Counting: a line\n4");
});

test("Ctrl-C takes the bar away", async () => {
  const job = startOnTerminal(["job.js"], { cwd: projectWith({ "job.js": JOB }) });
  await job.shows("2/4");
  job.press("\x03");
  expect(await job.ended).toBe(130);
  expect(job.screen()).toBe("Counting: ^C");
});

test("there is no bar when it is switched off or output is piped", async () => {
  const cwd = projectWith({ "job.js": JOB, print: "", end: "" });
  const off = startOnTerminal(["job.js"], { cwd, env: { KINDLING_CONF: '{ "spark.ui.showConsoleProgress": false }' } });
  const piped = startOnTerminal(["-c", '"$0" job.js | cat', process.execPath], { cwd, file: "/bin/sh" });
  expect(await runNode(["job.js"], { cwd })).toEqual({ code: 0, stdout: "Counting: a line\n4\n", stderr: "" });
  await Promise.all([off.ended, piped.ended]);
  expect([off.raw(), piped.raw()]).toEqual(Array(2).fill("Counting: a line\r\n4\r\n"));
});
