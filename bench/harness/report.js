// Turns measurements into Markdown tables and a chart.
import { TITLES } from "./engines.js";
import { median } from "./measure.js";
import { WORKLOADS } from "./workloads.js";

const ENGINES = ["kindling", "pyspark", "jvm", "duckdb", "threads"];
const COLOURS = ["#d9480f", "#4c6ef5", "#15aabf", "#f2b705", "#868e96"];

const medianOf = (cell, field) => median(cell.runs.map((run) => run[field]));
const seconds = (value) => value.toFixed(value < 10 ? 2 : 1);
const ratio = (value) => `${value.toFixed(value < 10 ? 2 : 1)}×`;

export function table(header, rows) {
  return [header, header.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

/** For each workload that ran, each engine's best cell on `workers` cores, and the time that counts. */
function lineUp(cells, workers) {
  return WORKLOADS.filter(({ name }) => cells.some((cell) => cell.workload === name)).map(({ name, title, once }) => {
    const time = (cell) => medianOf(cell, once ? "whole" : "warm");
    const best = (engine) =>
      cells
        .filter((cell) => cell.workload === name && cell.engine === engine && cell.workers === workers)
        .sort((a, b) => time(a) - time(b))[0];
    return { name, title, time, best: ENGINES.map(best) };
  });
}

export function tablesOf(cells, workers) {
  const rows = lineUp(cells, workers);
  const grid = (show) =>
    table(
      ["Workload", ...ENGINES.map((engine) => TITLES[engine])],
      rows.map((row) => [row.title, ...row.best.map((cell) => (cell ? show(cell, row) : ""))]),
    );
  const fewer = cells
    .filter((cell) => cell.workers < workers)
    .map((cell) => {
      const row = rows.find(({ name }) => name === cell.workload);
      const full = row.best[ENGINES.indexOf(cell.engine)];
      return [
        row.title,
        TITLES[cell.engine],
        cell.workers,
        seconds(row.time(cell)),
        ratio(row.time(cell) / row.time(full)),
      ];
    });
  return [
    `Warm seconds on ${workers} cores and, in brackets, as a multiple of Kindling's:`,
    grid(
      (cell, { time, best: [own] }) =>
        seconds(time(cell)) + (own && cell !== own ? ` (${ratio(time(cell) / time(own))})` : ""),
    ),
    "Whole-process seconds, peak megabytes, and the number of processes that the medians are of:",
    grid(
      (cell) =>
        `${seconds(medianOf(cell, "whole"))} s, ${medianOf(cell, "megabytes").toFixed(0)} MB, ${cell.runs.length}`,
    ),
    ...(fewer.length > 0
      ? [table(["Workload", "Engine", "Cores", "Warm seconds", `Gain from ${workers}`], fewer)]
      : []),
    ...queryTable(rows.find(({ name }) => name === "tpch")?.best.filter(Boolean)),
  ].join("\n\n");
}

function queryTable(cells) {
  if (!cells) return [];
  const names = Object.keys(cells[0].runs[0].queries);
  const rows = names.map((name) => [
    name,
    ...cells.map(({ runs }) => seconds(median(runs.map(({ queries }) => queries[name])))),
  ]);
  return [table(["TPC-H", ...cells.map(({ engine }) => TITLES[engine])], rows)];
}

/** Bars of time, each workload scaled to its slowest engine. */
export function chartOf(cells, workers) {
  const marks = [];
  let y = 34;
  for (const { title, time, best } of lineUp(cells, workers)) {
    const slowest = Math.max(...best.filter(Boolean).map(time));
    marks.push(`<text x="10" y="${(y += 22)}" font-weight="bold">${title}</text>`);
    best.forEach((cell, i) => {
      if (!cell) return;
      const width = Math.max(1, Math.round((520 * time(cell)) / slowest));
      y += 16;
      marks.push(
        `<text x="110" y="${y}" text-anchor="end">${TITLES[cell.engine]}</text><rect x="118" y="${y - 11}" width="${width}" height="13" fill="${COLOURS[i]}"/><text x="${124 + width}" y="${y}">${seconds(time(cell))} s</text>`,
      );
    });
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" width="720" height="${y + 16}" font-family="sans-serif" font-size="12">
<rect width="100%" height="100%" fill="white"/><text x="10" y="24" font-size="15">Seconds on ${workers} cores; shorter is better</text>
${marks.join("\n")}
</svg>
`;
}
