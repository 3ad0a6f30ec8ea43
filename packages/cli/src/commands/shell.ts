import type { Command } from "commander";
import { addSessionOptions, applySessionOptions, type SessionOptions } from "../session-options.js";

export function addShellCommand(program: Command): void {
  addSessionOptions(program.command("shell"))
    .description("type TypeScript at a prompt, or pipe a script in")
    .option("--no-ui", "do not serve the web UI, which is on at a prompt")
    .action(async (options: SessionOptions) => {
      const interactive = process.stdin.isTTY === true;
      applySessionOptions(options, {
        "spark.app.name": "kindling shell",
        "spark.ui.enabled": interactive || undefined,
      });
      await (await import("../shell/run-shell.js")).runShell(interactive);
    });
}
