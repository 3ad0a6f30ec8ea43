import { SparkContext } from "kindling";
import { expect, onTestFinished, test } from "vitest";
import type { Place } from "./contract.js";
import { fileSystemFor, nameOf } from "./storage.js";

/** What jobs must be able to do on every file system, through the public API and real workers. */
export function jobContract(place: Place) {
  const open = () => {
    const { folder, settings } = place();
    const sc = new SparkContext({ master: "local[2]", config: settings });
    onTestFinished(() => sc.stop());
    const names = async () =>
      (await fileSystemFor(folder, settings).list(folder)).map((entry) => nameOf(entry.path)).sort();
    return { sc, folder, names };
  };

  test("a job saves text and reads it back, plain or compressed", async () => {
    const { sc, folder, names } = open();
    const lines = Array.from({ length: 5000 }, (_, i) => `línea ${i}`);
    for (const [compression, extension] of [
      ["none", ""],
      ["gzip", ".gz"],
      ["zstd", ".zst"],
    ]) {
      await sc.parallelize(lines, 2).saveAsTextFile(folder, { mode: "overwrite", compression });
      expect(await names()).toEqual(["_SUCCESS", `part-00000${extension}`, `part-00001${extension}`]);
      expect(await sc.textFile(folder, 7).collect()).toEqual(lines);
    }
    const [[path, text]] = await sc.wholeTextFiles(`${folder}/*0.zst`).collect();
    expect([nameOf(path), text]).toEqual(["part-00000.zst", `${lines.slice(0, 2500).join("\n")}\n`]);
  });

  test("a job overwrites its own input, unless it fails", async () => {
    const { sc, folder, names } = open();
    await sc.parallelize(["1", "2"], 1).saveAsTextFile(folder);
    await sc.parallelize(["3"], 1).saveAsTextFile(folder, { mode: "append" });
    const before = await names();
    const failing = sc.textFile(folder).map((line) => (line === "3" ? JSON.parse("{") : line));
    await expect(failing.saveAsTextFile(folder, { mode: "overwrite" })).rejects.toThrow(/JSON/);
    expect(await names()).toEqual(before);
    await sc
      .textFile(folder)
      .filter((line) => line !== "2")
      .saveAsTextFile(folder, { mode: "overwrite" });
    expect((await sc.textFile(folder).collect()).sort()).toEqual(["1", "3"]);
  });
}
