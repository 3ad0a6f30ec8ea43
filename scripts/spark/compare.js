// npm run spark:compare [parts]: runs each scripts/spark/compare-PART.js, or those named, against real Spark.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL(".", import.meta.url));
const parts = readdirSync(folder).flatMap((file) => /^compare-([a-z]+)\.js$/.exec(file)?.[1] ?? []);
const named = process.argv.slice(2);
const unknown = named.find((name) => !parts.includes(name));
if (unknown) {
  console.error(`There is no comparison named ${unknown}. Choose from: ${parts.join(", ")}.`);
  process.exit(2);
}

const run = (script) => spawnSync(process.execPath, [folder + script], { stdio: "inherit" }).status === 0;
if (!run("../build.js")) process.exit(1);
const failed = (named.length > 0 ? named : parts).filter((part) => {
  console.log(`\n== ${part} ==`);
  return !run(`compare-${part}.js`);
});
console.log(failed.length > 0 ? `\nFailed: ${failed.join(", ")}` : "\nAll comparisons passed.");
process.exitCode = failed.length > 0 ? 1 : 0;
