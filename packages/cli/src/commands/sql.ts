import { type Command, InvalidArgumentError, Option } from "commander";
import { addSessionOptions, applySessionOptions, collectPair, type SessionOptions } from "../session-options.js";
import type { SqlCommandOptions } from "../sql/run-sql.js";

const EXAMPLES = `
Examples:
  kindling sql "SELECT status, count(*) FROM 'logs/*.csv' GROUP BY ALL"
  kindling sql --table cats=cats.json -f report.sql --format csv > report.csv`;

function rowLimit(text: string): number {
  if (text === "all") return Infinity;
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('It must be a whole number, or "all".');
  return Number(text);
}

export function addSqlCommand(program: Command): void {
  const sql = program
    .command("sql")
    .description("query files with SQL, or with no query open a prompt")
    .argument("[query]", "one or more statements, separated by semicolons")
    .option("-f, --file <file.sql>", "read the statements from a file, or with - from standard input")
    .option("-t, --table <name=path>", "name a file, folder or glob; repeat for more", collectPair)
    .addOption(
      new Option("--dialect <name>", "the syntax of the queries")
        .choices(["spark", "mysql", "postgresql"])
        .default("spark"),
    )
    .addOption(new Option("--format <name>", "how to print rows").choices(["table", "csv", "json"]).default("table"))
    .option("--max-rows <count>", "rows to print of each result (default: 100 of a table on a terminal)", rowLimit)
    .addHelpText("after", EXAMPLES);
  addSessionOptions(sql).action(async (query: string | undefined, options: SessionOptions & SqlCommandOptions) => {
    if (query !== undefined && options.file !== undefined) sql.error("error: give a query or --file, not both");
    applySessionOptions(options, { "spark.app.name": "kindling sql" });
    await (await import("../sql/run-sql.js")).runSql(query, options);
  });
}
