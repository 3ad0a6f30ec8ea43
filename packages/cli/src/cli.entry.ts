#!/usr/bin/env node
import { Command } from "commander";
import { VERSION } from "#driver";
import { addRunCommand } from "./commands/run.js";

const program = new Command("kindling")
  .description("Spark's programming model for TypeScript")
  .version(VERSION)
  .enablePositionalOptions();
addRunCommand(program);
await program.parseAsync();
