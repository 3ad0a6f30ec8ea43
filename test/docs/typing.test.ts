import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { ROOT, runNode } from "../support/process.js";
import { documentedModules } from "./pages.js";

const tsc = (...args: string[]) => runNode([join(ROOT, "node_modules/typescript/bin/tsc"), ...args]);

const SOURCES = ["test/dataframe/typed-uses.ts", "test/rdd/types.test-d.ts", "test/docs/prelude.d.ts"];

test("the docs' code and right uses compile against the built declarations, and wrong ones do not", async () => {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    declaration: true,
    target: "es2023",
    module: "nodenext",
    lib: ["es2023", "esnext.disposable"],
    types: ["node"],
    typeRoots: [join(ROOT, "node_modules/@types")],
    skipLibCheck: true,
  };
  const project = folderWith({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    ...Object.fromEntries(SOURCES.map((path) => [path, readFileSync(join(ROOT, path))])),
    ...documentedModules(),
  });
  const installed = join(project, "node_modules/kindling");
  cpSync(join(ROOT, "package.json"), join(installed, "package.json"));
  symlinkSync(join(ROOT, "node_modules/vitest"), join(project, "node_modules/vitest"));
  const built = await tsc("-p", "tsconfig.build.json", "--outDir", join(installed, "dist/types"));
  expect(built).toMatchObject({ code: 0, stdout: "" });
  expect(await tsc("-p", project)).toMatchObject({ code: 0, stdout: "" });
}, 300_000);
