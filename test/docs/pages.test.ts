import { cpSync, existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { projectWith, ROOT, runNode } from "../support/process.js";
import { joinedBlocks, PAGES, PROGRAM_PAGES, proseOf } from "./pages.js";

const linesOf = (text: string) => text.split("\n").filter(Boolean);

test.each(PROGRAM_PAGES)("the program in %s prints what the page shows", async (page) => {
  const cwd = projectWith({ "job.mts": joinedBlocks(page, "ts") });
  cpSync(join(ROOT, "examples/data"), join(cwd, "examples/data"), { recursive: true });
  const { code, stdout, stderr } = await runNode([join(ROOT, "dist/cli.js"), "run", "job.mts"], { cwd });
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  expect(linesOf(stdout)).toEqual(linesOf(joinedBlocks(page, "text")));
});

const anchorsOf = (page: string) =>
  [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

function linksOf(page: string) {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, "");
  return [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    page,
    target: path ? join(dirname(page), path) : page,
    anchor,
  }));
}

test("every link leads to a file, and to a heading in it", () => {
  const broken = PAGES.flatMap(linksOf).filter(
    ({ target, anchor }) => !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test("the README links to every page", () => {
  const linked = linksOf("README.md").map(({ target }) => target);
  expect(PAGES.filter((page) => page !== "README.md" && !linked.includes(page))).toEqual([]);
});
