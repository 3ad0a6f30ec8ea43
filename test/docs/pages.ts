import { readFileSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { ROOT } from "../support/process.js";

export const PAGES = ["README.md", "CONTRIBUTING.md", ...globSync("docs/*.md", { cwd: ROOT }).sort()];

/** On these pages the blocks make one program, which prints the `text` blocks. Elsewhere each block stands alone. */
export const PROGRAM_PAGES = ["README.md", "docs/tutorial.md", "docs/rdd.md"];

const FENCE = /^ *```(\w*)\n(.*?)^ *```$/gms;

export const readPage = (page: string) => readFileSync(join(ROOT, page), "utf8");

export const proseOf = (page: string) => readPage(page).replace(FENCE, "");

export function blocksOf(page: string, ...languages: string[]) {
  const text = readPage(page);
  return [...text.matchAll(FENCE)]
    .filter(([, language]) => languages.includes(language))
    .map((match) => ({ line: text.slice(0, match.index).split("\n").length, text: match[2] }));
}

export const joinedBlocks = (page: string, language: string) =>
  blocksOf(page, language)
    .map(({ text }) => text)
    .join("\n");

/** All the TypeScript of the docs, as modules named for the page and line that they come from. */
export function documentedModules(): Record<string, string> {
  const modules = PAGES.flatMap((page) =>
    PROGRAM_PAGES.includes(page)
      ? [[`${page}.ts`, joinedBlocks(page, "ts")]]
      : blocksOf(page, "ts", "typescript").map(({ line, text }) => [`${page}.${line}.ts`, text]),
  );
  return Object.fromEntries(
    modules.map(([name, code]) => [name, code.replace(/^.*\/\/ compile error$/gm, "// @ts-expect-error\n$&")]),
  );
}
