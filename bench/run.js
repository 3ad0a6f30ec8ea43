// Compares Kindling with its peers. docs/performance.md describes the method.
import { rmSync, writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { digestOf } from "./harness/digest.js";
import { prepareEngine, python, TITLES } from "./harness/engines.js";
import { DATA_FOLDER } from "./harness/inputs.js";
import { measure } from "./harness/measure.js";
import { chartOf, tablesOf } from "./harness/report.js";
import { WORKLOADS } from "./harness/workloads.js";

const list = (text) => text.split(",");
const options = new Command("npm run bench --")
  .option("--scale <gigabytes>", "the size of the input, and TPC-H's scale", Number, 1)
  .option("--workers <counts>", "numbers of cores; peers run on the largest", (text) => list(text).map(Number), [1, 2])
  .option("--filter <names>", `workloads: ${WORKLOADS.map(({ name }) => name).join(", ")}`, list)
  .option("--engines <names>", `engines: ${Object.keys(TITLES).join(", ")}`, list, Object.keys(TITLES))
  .option("--rounds <count>", "how often to run each engine", Number, 3)
  .option("--patience <seconds>", "an engine that has spent this long on a workload is not run again", Number, 120)
  .option("--chart <file>", "where to save an SVG chart")
  .parse()
  .opts();

const engines = Object.fromEntries(options.engines.map((name) => [name, prepareEngine(name)]));
const most = Math.max(...options.workers);
const out = join(DATA_FOLDER, "out");
const cells = [];

/** TPC-H's answers are sums of decimals, which engines round differently. */
function agree(a, b) {
  if (Array.isArray(a)) return a.length === b.length && a.every((part, i) => agree(part, b[i]));
  return typeof a === "number" ? Math.abs(a - b) <= 1e-6 * Math.abs(a) : a === b;
}

function cellsOf({ name, peers, pysparkKinds }) {
  const wanted = ["kindling", ...peers].filter((engine) => engines[engine] && !engines[engine].absent);
  return wanted.flatMap((engine) => {
    const counts = engine === "kindling" || engine === "threads" ? options.workers : [most];
    const kinds = (engine === "pyspark" && pysparkKinds) || [name];
    return counts.flatMap((workers) =>
      kinds.map((kind) => ({ workload: name, kind, engine, workers, runs: [], spent: 0 })),
    );
  });
}

for (const workload of WORKLOADS.filter(({ name }) => options.filter?.includes(name) ?? true)) {
  if (workload.needsPython && prepareEngine("duckdb").absent) {
    console.error(`${workload.title} is left out: its data is made with Python.`);
    continue;
  }
  const inputs = workload.inputs(options.scale, workload.needsPython && python());
  const own = cellsOf(workload);
  cells.push(...own);
  let expected;
  for (let round = 0; round < options.rounds; round++) {
    for (const cell of own.filter(({ spent }) => spent < options.patience)) {
      const { command, env } = engines[cell.engine];
      const started = performance.now();
      const run = await measure(
        [...command, cell.kind, String(cell.workers), workload.once ? "1" : "2", out, ...inputs],
        env,
      );
      cell.spent += (performance.now() - started) / 1000;
      cell.runs.push({ ...run, answer: undefined });
      console.error(
        `${cell.kind} ${cell.engine}[${cell.workers}]: ${run.warm.toFixed(2)} s warm, ${run.whole.toFixed(2)} s whole, ${run.megabytes.toFixed(0)} MB`,
      );
      if (round > 0) continue;
      const answer = run.answer ?? (await digestOf(workload.name, out));
      if (!agree((expected ??= answer), answer))
        throw new Error(`${cell.engine} gives ${answer} for ${workload.name}, not ${expected}`);
    }
  }
  writeFileSync(join(DATA_FOLDER, "results.json"), JSON.stringify(cells));
}
rmSync(out, { recursive: true, force: true });

console.log(
  `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB; scale ${options.scale}. All answers agree.`,
);
for (const [name, { version, absent }] of Object.entries(engines))
  console.log(`${TITLES[name]} ${absent ? `is absent: ${absent}` : version}`);
console.log(`\n${tablesOf(cells, most)}`);
if (options.chart) writeFileSync(options.chart, chartOf(cells, most));
