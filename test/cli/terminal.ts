import { spawn } from "@lydell/node-pty";
import xterm from "@xterm/headless";
import { expect, onTestFinished, vi } from "vitest";
import { folderWith } from "../support/folders.js";

export const KEYS = { enter: "\r", tab: "\t", up: "\x1b[A", ctrlC: "\x03", ctrlD: "\x04" };

const PATIENCE = { timeout: 60_000, interval: 20 };

/** Runs a program on a pseudo-terminal, whose output an emulator turns into the screen that a user would see. */
export function startOnTerminal(
  args: string[],
  options: { cwd?: string; env?: Record<string, string>; file?: string } = {},
) {
  const size = { cols: 120, rows: 24 };
  const home = folderWith();
  const env = { PATH: process.env.PATH, HOME: home, TERM: "xterm-256color", ...options.env };
  const emulator = new xterm.Terminal({ ...size, scrollback: 10_000, allowProposedApi: true });
  const child = spawn(options.file ?? process.execPath, args, { ...size, cwd: options.cwd ?? home, env });
  let raw = "";
  let running = true;
  child.onData((data) => ((raw += data), emulator.write(data)));
  const ended = new Promise<number>((resolve) =>
    child.onExit(({ exitCode }) => ((running = false), emulator.write("", () => resolve(exitCode)))),
  );
  onTestFinished(() => void (running && child.kill("SIGKILL")));

  const screen = () => {
    const { active } = emulator.buffer;
    const lines = Array.from({ length: active.length }, (_, y) => active.getLine(y)!.translateToString().trimEnd());
    return lines.join("\n").trimEnd();
  };
  const shows = (expected: string | RegExp) => vi.waitFor(() => expect(screen()).toMatch(expected), PATIENCE);
  const prompts = () => screen().match(/^\w+>/gm)?.length ?? 0;

  /** Sends keys at a prompt, and gives what the screen has gained by the next one, from the prompt's own line on. */
  async function send(keys: string) {
    await shows(/^\w+>$(?![^])/m);
    const [before, count] = [screen().lastIndexOf("\n") + 1, prompts()];
    child.write(keys);
    await vi.waitFor(() => expect(prompts() > count && /\n\w+>$/.test(screen()), screen()).toBe(true), PATIENCE);
    return screen()
      .slice(before)
      .replace(/\n\w+>$/, "");
  }

  return {
    screen,
    shows,
    send,
    ended,
    raw: () => raw,
    press: (keys: string) => child.write(keys),
    /** Types one line, and gives the answer. */
    enter: async (line: string) => (await send(line + KEYS.enter)).split("\n").slice(1).join("\n"),
  };
}

/** Text as a terminal sends it when it is pasted. */
export const pasted = (text: string) => `\x1b[200~${text.replaceAll("\n", "\r")}\x1b[201~`;
