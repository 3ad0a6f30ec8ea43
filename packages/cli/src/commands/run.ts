import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Command } from "commander";
import { SETTINGS_VARIABLE } from "#driver";

export function addRunCommand(program: Command): void {
  program
    .command("run")
    .description("run a TypeScript or JavaScript job")
    .argument("<job>", "the job's file")
    .argument("[args...]", "the job's own arguments")
    .option("--master <url>", "where tasks run, such as local[2]")
    .option("--conf <key=value>", "a setting; repeat for more", (pair: string, pairs: string[]) => [...pairs, pair], [])
    .passThroughOptions()
    .action(async (job: string, args: string[], { master, conf }: { master?: string; conf: string[] }) => {
      const settings = Object.fromEntries(conf.map((pair) => pair.split(/=(.*)/s, 2)));
      process.env[SETTINGS_VARIABLE] = JSON.stringify({ ...settings, "spark.master": master });
      process.argv = [process.argv[0], resolve(job), ...args];
      process.setSourceMapsEnabled(true);
      (await import("tsx/esm/api")).register();
      await import(pathToFileURL(resolve(job)).href);
    });
}
