import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";

const SAMPLE_MS = 100;

function read(path) {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** The resident megabytes of a process and its descendants. It reads /proc, so it is 0 on other systems than Linux. */
function residentOfTree(pid) {
  let threads;
  try {
    threads = readdirSync(`/proc/${pid}/task`);
  } catch {
    return 0;
  }
  const children = threads.flatMap((thread) => read(`/proc/${pid}/task/${thread}/children`).split(" ").filter(Boolean));
  // A process with no children has an exact peak of its own.
  const field = children.length > 0 ? /VmRSS:\s*(\d+)/ : /VmHWM:\s*(\d+)/;
  const own = (Number(field.exec(read(`/proc/${pid}/status`))?.[1] ?? 0) * 1024) / 1e6;
  return children.reduce((sum, child) => sum + residentOfTree(child), own);
}

/**
 * Runs an engine's process, which prints a line `RUN {"seconds": …}` each time that it has done its workload. Gives the
 * time from the start of the process to the first of those, the last run, and the peak memory.
 */
export async function measure([program, ...args], env = {}) {
  const started = performance.now();
  const child = spawn(program, args, { env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
  const ended = new Promise((resolve, reject) => child.on("close", resolve).on("error", reject));
  let megabytes = 0;
  const sample = () => (megabytes = Math.max(megabytes, residentOfTree(child.pid)));
  const timer = setInterval(sample, SAMPLE_MS);
  let errors = "";
  child.stderr.on("data", (text) => (errors = (errors + text).slice(-3000)));
  let whole;
  let last;
  for await (const line of createInterface(child.stdout)) {
    if (!line.startsWith("RUN ")) continue;
    whole ??= (performance.now() - started) / 1000;
    last = JSON.parse(line.slice(4));
    sample();
  }
  const code = await ended.finally(() => clearInterval(timer));
  if (code !== 0 || !last) throw new Error(`${program} ${args.join(" ")} failed:\n${errors}`);
  return { whole, warm: last.seconds, megabytes, answer: last.answer, queries: last.queries };
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
