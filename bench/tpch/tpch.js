// The 22 queries of TPC-H with the specification's validation parameters, and their data.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const TABLES = ["region", "nation", "supplier", "customer", "part", "partsupp", "orders", "lineitem"];

export const QUERY_FOLDER = fileURLToPath(new URL(".", import.meta.url));

/** `[name, text]` of each query, from q01 to q22. */
export function queries() {
  const files = readdirSync(QUERY_FOLDER).filter((file) => file.endsWith(".sql"));
  return files.sort().map((file) => [file.slice(0, -4), readFileSync(join(QUERY_FOLDER, file), "utf8")]);
}

/** A folder with a Parquet file for each table. It is made once, by tpchgen-cli, which `python` installs if it must. */
export function generateData(scale, python) {
  const folder = fileURLToPath(new URL(`../data/tpch-${scale}`, import.meta.url));
  if (existsSync(folder)) return folder;
  const generator = join(dirname(python), "tpchgen-cli");
  if (!existsSync(generator))
    execFileSync(python, ["-m", "pip", "install", "--quiet", "tpchgen-cli"], { stdio: "inherit" });
  const unfinished = `${folder}.unfinished`;
  rmSync(unfinished, { recursive: true, force: true });
  execFileSync(generator, ["parquet", "--quiet", `--scale-factor=${scale}`, `--output-dir=${unfinished}`], {
    stdio: "inherit",
  });
  renameSync(unfinished, folder);
  return folder;
}

export function createViews(spark, folder) {
  for (const table of TABLES) spark.read.parquet(join(folder, `${table}.parquet`)).createOrReplaceTempView(table);
}
