import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync, gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { fileSystemFor, linesOf, loadCompression, TextWriter } from "./support/storage.js";

const TEXT = "one\ntwö\n";

/** `TEXT` in each format. The last two were made by the bzip2 and zstd commands. */
const SAMPLES = {
  gz: gzipSync(TEXT),
  bz2: Buffer.from("QlpoOTFBWSZTWcbI9YQAAAJBjAAQAgGEgAEACAAgACGIyaEMCOzWxLfF3JFOFCQxsj1hAA==", "base64"),
  zst: Buffer.from("KLUv/QRYSQAAb25lCnR3w7YKSuyP5A==", "base64"),
};

const fileWith = (name: string, content: string | Uint8Array) => join(folderWith({ [name]: content }), name);

test.each(Object.entries(SAMPLES))("reads .%s files of several members, or none", async (extension, bytes) => {
  expect(await linesOf(fileWith(`a.${extension}`, Buffer.concat([bytes, bytes])), 3)).toEqual([
    "one",
    "twö",
    "one",
    "twö",
  ]);
  expect(await linesOf(fileWith(`a.${extension}`, ""))).toEqual([]);
});

test.each(Object.entries(SAMPLES))("a cut-off, damaged or misnamed .%s file is an error", async (extension, bytes) => {
  const damaged = Buffer.from(bytes);
  damaged[11] ^= 4;
  const twice = Buffer.concat([bytes, bytes]);
  const cuts = Array.from(twice, (_, length) => twice.subarray(0, length)).filter((cut) => cut.length % bytes.length);
  for (const content of [...cuts, damaged, TEXT]) {
    await expect(linesOf(fileWith(`a.${extension}`, content)), `${content.length} bytes`).rejects.toThrow(
      `a.${extension}: it is cut off, damaged`,
    );
  }
  await expect(linesOf(fileWith("a.txt", bytes))).rejects.toThrow(`ends in .${extension}`);
});

test("reads Hadoop's .deflate, and UTF-16 inside gzip", async () => {
  expect(await linesOf(fileWith("a.deflate", deflateSync(TEXT)))).toEqual(["one", "twö"]);
  expect(await linesOf(fileWith("a.gz", gzipSync(Buffer.from(`\ufeff${TEXT}`, "utf16le"))))).toEqual(["one", "twö"]);
});

test.each([
  ["gzip", 0],
  ["zstd", 0],
  ["org.apache.hadoop.io.compress.GzipCodec", 150_000],
  ["ZSTD", 150_000],
])("writes %s with %i lines", async (name, count) => {
  const compression = (await loadCompression(name))!;
  const path = fileWith(`a${compression.extension}`, "");
  const lines = Array.from({ length: count }, (_, i) => `line ${(i * 2654435761) % 2 ** 32} é`);
  const writer = new TextWriter(fileSystemFor(path, {}).create(path), { compression });
  for (const line of lines) writer.writeLine(line);
  await writer.close();
  expect((await linesOf(path)).join()).toBe(lines.join());
  const bytes = readFileSync(path);
  if (path.endsWith(".gz")) expect(String(gunzipSync(bytes))).toBe(lines.map((line) => `${line}\n`).join(""));
  writeFileSync(path, bytes.subarray(0, -2));
  await expect(linesOf(path)).rejects.toMatchObject({ code: "FAILED_READ_FILE" });
});

test("says which formats there are", async () => {
  expect(await loadCompression("none")).toBeUndefined();
  await expect(loadCompression("bzip2")).rejects.toThrow(/Use gzip, zstd or none/);
  await expect(linesOf(fileWith("a.lz4", "x"))).rejects.toThrow(/lz4 is not supported/);
});
