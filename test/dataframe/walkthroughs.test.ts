import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { runNode } from "../support/process.js";

const start = (name: string, ...args: string[]) =>
  runNode(["--import", "tsx", `examples/walkthroughs/${name}.ts`, ...args]);

/** Runs a walkthrough as a user would, and gives what it printed and where it wrote. */
async function run(name: string) {
  const folder = folderWith();
  const { code, stdout, stderr } = await start(name, folder);
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  const list = (path: string) => readdirSync(join(folder, path)).sort();
  const parts = (path: string) =>
    list(path)
      .filter((file) => file.startsWith("part-"))
      .map((file) => readFileSync(join(folder, path, file), "utf8"))
      .join("");
  return { printed: stdout.replaceAll(folder, "OUT"), folder, list, parts };
}

const expected = (name: string) => readFileSync(new URL(`walkthrough-output/${name}.txt`, import.meta.url), "utf8");

test.each([
  "01-pass-functions",
  "03-infer-a-schema",
  "04-back-to-an-rdd",
  "05-give-a-schema",
  "06-drop-a-header",
  "07-local-data",
])("%s", async (name) => {
  expect((await run(name)).printed).toBe(expected(name));
});

test("02-lineage", async () => {
  const { printed } = await run("02-lineage");
  expect(printed.replace(/\S+story\.txt/g, "story.txt")).toBe(expected("02-lineage"));
});

test("08-save-a-dataframe", async () => {
  const { printed, folder, list, parts } = await run("08-save-a-dataframe");
  expect(printed).toMatch(/^\[ 'age', 'name' \]\n\[ 'Biscuit,', 'Miso,21', 'Olive,14' \]\n.*(one|single).* column/);
  expect(list("out.csv")).toEqual(["_SUCCESS", expect.stringMatching(/^part-00000-.+\.csv$/)]);
  expect([parts("out.csv"), parts("names.txt")]).toEqual(["Biscuit,\nMiso,21\nOlive,14\n", "Biscuit\nMiso\nOlive\n"]);
  expect(existsSync(join(folder, "both.txt"))).toBe(false);
});

test("09-save-an-rdd", async () => {
  const { printed, list, parts } = await run("09-save-an-rdd");
  expect(printed).toMatch(/OUT\/out\.txt.* exists/);
  expect([list("out.txt"), parts("out.txt")]).toEqual([
    ["_SUCCESS", "part-00000"],
    "[null,Biscuit]\n[21,Miso]\n[14,Olive]\n",
  ]);
});

test("10-explore-web-logs", async () => {
  const { printed, parts } = await run("10-explore-web-logs");
  expect(printed).toBe(expected("10-explore-web-logs"));
  expect(parts("addresses")).toBe("192.0.2.7\n192.0.2.7\n198.51.100.4\n203.0.113.9\n203.0.113.9\n");
});

test("11-clean-device-records", async () => {
  const { printed, parts } = await run("11-clean-device-records");
  expect(printed).toBe("3 devices saved\n");
  expect([...new Set(parts("devices").trim().split("\n"))]).toEqual([
    "time,model,id,latitude,longitude",
    "2024-03-01:10:10:20,Finch 2,d-01,53.8,-1.55",
    "2024-03-01:10:10:21,Wren X,d-02,51.45,-2.59",
    '2024-03-01:10:10:24,"Heron, mini",d-05,55.95,-3.19',
  ]);
});

test("12-xml-to-csv", async () => {
  const { parts } = await run("12-xml-to-csv");
  expect(parts("activations")).toBe('0077,"Heron, mini"\n0316,Finch 2\n1205,Wren & Co\n');
});

test("13-production-job", async () => {
  const { printed, folder, list } = await run("13-production-job");
  expect(printed).toBe(expected("13-production-job"));
  expect(list("plays")).toEqual(["_SUCCESS", "day=20240131", "day=20240201"]);
  const before = list("plays/day=20240131");
  const bad = join(folderWith({ "bad.tsv": "not a play\n" }), "bad.tsv");
  const { code, stderr } = await start("13-production-job", folder, bad);
  expect(code).toBe(1);
  expect(stderr).toContain("1 field, the schema has 8");
  expect(stderr).toContain(bad);
  expect([list("plays"), list("plays/day=20240131")]).toEqual([["_SUCCESS", "day=20240131", "day=20240201"], before]);
});
