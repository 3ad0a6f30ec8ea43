import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { ROOT, runNode } from "../support/process.js";

const tsc = (...args: string[]) => runNode([join(ROOT, "node_modules/typescript/bin/tsc"), ...args]);

test("right uses compile against the built declarations, and wrong ones do not", async () => {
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
    "tsconfig.json": JSON.stringify({ compilerOptions, files: ["typed-uses.ts"] }),
  });
  const installed = join(project, "node_modules/kindling");
  cpSync(join(ROOT, "package.json"), join(installed, "package.json"));
  cpSync(new URL("typed-uses.ts", import.meta.url), join(project, "typed-uses.ts"));
  const built = await tsc("-p", "tsconfig.build.json", "--outDir", join(installed, "dist/types"));
  expect(built).toMatchObject({ code: 0, stdout: "" });
  expect(await tsc("-p", project)).toMatchObject({ code: 0, stdout: "" });
}, 300_000);
