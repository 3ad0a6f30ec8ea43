import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { linesOf, listInput, planSplits, resolvePath, type SplitOptions } from "./support/storage.js";

const NAMES = [
  "logs/a.txt",
  "logs/b.txt",
  "logs/c (1).log",
  "logs/_SUCCESS",
  "logs/.a.crc",
  "odd/[1].txt",
  "odd/1.txt",
  "odd/x,y.txt",
  "odd/5%25 #.txt",
  "[2024]/a,b/d.txt",
  "table/k=1/p",
  "table/_k=2/p",
  "table/_temporary/p",
];

const sample = () => folderWith(Object.fromEntries(NAMES.map((name) => [name, name])));

test.each([
  ["$/logs/", ["logs/a.txt", "logs/b.txt", "logs/c (1).log"]],
  ["$/logs/*", ["logs/a.txt", "logs/b.txt", "logs/c (1).log"]],
  ["$/logs/_*", ["logs/_SUCCESS"]],
  ["$/l?gs/[^a].txt", ["logs/b.txt"]],
  ["$/logs/[a-b].*", ["logs/a.txt", "logs/b.txt"]],
  ["$/logs/* (1).log", ["logs/c (1).log"]],
  ["$/{logs/{a,z},odd/1}.txt", ["logs/a.txt", "odd/1.txt"]],
  ["$/logs/b.txt, $/logs/{a,b}.txt", ["logs/b.txt", "logs/a.txt", "logs/b.txt"]],
  ["$/odd/[1].txt", ["odd/[1].txt"]],
  ["$/odd/\\[*", ["odd/[1].txt"]],
  ["$/odd/x,y.txt", ["odd/x,y.txt"]],
  ["$/[2024]/a,b/*.txt", ["[2024]/a,b/d.txt"]],
  ["$/table/*", ["table/_k=2/p", "table/k=1/p"]],
  ["file://$/logs/?.txt", ["logs/a.txt", "logs/b.txt"]],
  ["file:$/odd/5%25 #.txt", ["odd/5%25 #.txt"]],
])("%s", async (pattern, expected) => {
  expect(await linesOf(pattern.replaceAll("$", sample()))).toEqual(expected);
});

test("takes URLs, relative paths and folders within folders", async () => {
  const folder = sample();
  const paths = [pathToFileURL(join(folder, "odd/5%25 #.txt")), relative(".", join(folder, "table"))];
  const files = await listInput(paths, {}, { recursive: true });
  expect(files.map(({ path, root }) => [relative(folder, path), relative(folder, root)])).toEqual([
    ["odd/5%25 #.txt", "odd/5%25 #.txt"],
    ["table/_k=2/p", "table"],
    ["table/k=1/p", "table"],
  ]);
});

test.each([
  ["$/missing", /Path does not exist: .*missing/],
  ["$/logs/a.txt,$/missing", /Path does not exist: [^,]*missing/],
  ["$/logs/*.csv", /No file matches/],
  ["$/logs/[z-a]", /runs backwards/],
  ["$/table", /holds the folder/],
  ["file://host/x", /names a host/],
  ["ftp://127.0.0.1/x", /a path is local, or starts with/],
  ["", /non-empty/],
])("%j is refused", async (pattern, message) => {
  await expect(linesOf(pattern.replaceAll("$", sample()))).rejects.toThrow(message);
});

test("a secret in a path is refused without being printed", () => {
  for (const path of ["s3a://id:hunter2@bucket/x", "s3a://id:hunter/2@bucket/x"]) {
    expect(() => resolvePath(path)).toThrow(/^(?!.*hunter).*must not hold/);
  }
  expect(resolvePath("S3A://bucket//a/./me@example/")).toBe("s3a://bucket/a/me@example");
});

test("a dangling link is not skipped", async () => {
  const folder = folderWith({ a: "a" });
  symlinkSync(join(folder, "gone"), join(folder, "b"));
  await expect(linesOf(folder)).rejects.toMatchObject({ code: "PATH_NOT_FOUND" });
});

const MIB = 2 ** 20;
const filesOf = (sizes: number[], extension = "") =>
  sizes.map((size, i) => ({ path: `/${i}${extension}`, size, modified: 0 }));

test.each<[string, number[], string, SplitOptions, number]>([
  ["a small file is cut for minPartitions", [100], "", { minPartitions: 4 }, 4],
  ["a large file is cut at the most bytes", [1024 * MIB], "", { minPartitions: 2 }, 8],
  ["a compressed file is whole", [1024 * MIB], ".gz", { minPartitions: 2 }, 1],
  ["small files are packed", Array(320).fill(10), "", { minPartitions: 2 }, 10],
  ["packing keeps minPartitions", Array(5).fill(10), "", { minPartitions: 4 }, 4],
  ["SQL leaves a small file whole", [100], "", { minPartitions: 4, openCostBytes: 4 * MIB }, 1],
  ["SQL shares a larger one", [100 * MIB], "", { minPartitions: 4, openCostBytes: 4 * MIB }, 4],
])("%s", (_, sizes, extension, options, count) => {
  expect(planSplits(filesOf(sizes, extension), options)).toHaveLength(count);
});

test("splits cover every byte once and in order", () => {
  const count = fc.integer({ min: 1, max: 40 });
  const options = fc.record(
    { minPartitions: count, maxPartitionBytes: count, openCostBytes: count },
    { requiredKeys: ["minPartitions"] },
  );
  fc.assert(
    fc.property(fc.array(fc.nat(60)), options, (sizes, chosen) => {
      const bytes = (path: string, start: number, end: number) =>
        Array.from({ length: end - start }, (_, i) => `${path}@${start + i}`);
      const covered = planSplits(filesOf(sizes), chosen)
        .flat()
        .flatMap(({ path, start, end }) => bytes(path, start, end));
      expect(covered).toEqual(filesOf(sizes).flatMap(({ path, size }) => bytes(path, 0, size)));
    }),
  );
});
