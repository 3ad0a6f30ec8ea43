import { spawn } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { folderWith } from "./folders.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A folder of `files` in which `kindling` can be imported, as in a user's project. */
export function projectWith(files: Record<string, string | Uint8Array>) {
  const folder = folderWith({ "package.json": '{ "type": "module" }', ...files });
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules/kindling"));
  return folder;
}

/** Starts Node with `args`. The process is killed if it outlives the test. */
export function startNode(
  args: string[],
  options: { cwd?: string; env?: Record<string, string>; input?: string } = {},
) {
  const child = spawn(process.execPath, args, { cwd: options.cwd ?? ROOT, env: { ...process.env, ...options.env } });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  child.stdin.end(options.input);
  const ended = new Promise<typeof output & { code: number | null }>((resolve) =>
    child.on("close", (code) => resolve({ ...output, code })),
  );
  /** Resolves once standard output holds `text`. */
  const printed = (text: string) =>
    new Promise<void>((resolve, reject) => {
      const check = () => output.stdout.includes(text) && resolve();
      child.stdout.on("data", check);
      check();
      void ended.then(({ stderr }) => reject(new Error(`The process ended without printing "${text}": ${stderr}`)));
    });
  return { child, ended, printed };
}

export function runNode(...args: Parameters<typeof startNode>) {
  return startNode(...args).ended;
}
