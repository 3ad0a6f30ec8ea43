import type { Command } from "commander";
import { addSessionOptions, applySessionOptions, type SessionOptions } from "../session-options.js";

export function addRunCommand(program: Command): void {
  addSessionOptions(program.command("run"))
    .description("run a TypeScript or JavaScript job")
    .argument("<job>", "the job's file")
    .argument("[args...]", "the job's own arguments: all that follows its file")
    .passThroughOptions()
    .action(async (job: string, args: string[], options: SessionOptions) => {
      applySessionOptions(options);
      await (await import("../loader/run-job.js")).runJob(job, args);
    });
}
