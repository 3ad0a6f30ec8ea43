#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { VERSION } from "#driver";
import { addExecutorCommand } from "./commands/executor.js";
import { addRunCommand } from "./commands/run.js";
import { addShellCommand } from "./commands/shell.js";
import { addSqlCommand } from "./commands/sql.js";
import { reportError } from "./errors/report-error.js";
import { EXIT } from "./exit-codes.js";

const program = new Command("kindling")
  .description("Spark's programming model for TypeScript")
  .enablePositionalOptions()
  .showHelpAfterError("Add --help to see the options.")
  .exitOverride();
addRunCommand(program);
addShellCommand(program);
addSqlCommand(program);
addExecutorCommand(program);
for (const command of [program, ...program.commands]) command.version(VERSION, "-V, --version", "print the version");

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.usage;
  } else {
    // As Node would for an uncaught error. The report learns from it why the program ended.
    (process as NodeJS.EventEmitter).emit("uncaughtExceptionMonitor", error, "unhandledRejection");
    // Node does this for an error that nothing catches, and the UI's report listens for it.
    (process as NodeJS.EventEmitter).emit("uncaughtExceptionMonitor", error, "unhandledRejection");
    reportError(error);
    process.exit(EXIT.failed);
  }
}
