import { truncateSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { LineAligner, MAX_LINE_BYTES } from "../../packages/storage/src/text/line-aligner.js";
import { folderWith } from "../support/folders.js";
import {
  fileSystemFor,
  type InvalidText,
  linesOf,
  listInput,
  readLines,
  readText,
  TextWriter,
  through,
  toArray,
  wholeFile,
  writeFile,
} from "./support/storage.js";

const settings = {};
const fileWith = (content: string | Uint8Array) => join(folderWith({ "in.txt": content }), "in.txt");
const textOf = (...units: string[]) =>
  fc.string({ unit: fc.constantFrom(...units, "\n", "\r", "\r\n"), maxLength: 30 });
const expectedLines = (text: string) =>
  text.match(/[^\r\n]*(\r\n|\r|\n)|[^\r\n]+/g)?.map((line) => line.replace(/[\r\n]/g, "")) ?? [];

test.each([
  ["UTF-8", undefined, false, ["a", "é", "東", "😀"]],
  ["UTF-8", undefined, true, ["a", "é", "\ufeff", "\ufffd"]],
  ["UTF-16LE", undefined, true, ["a", "\u0a0d", "😀", "\ufffd"]],
  ["UTF-16BE", undefined, true, ["a", "\u0d0a", "😀"]],
  ["UTF-32LE", undefined, true, ["a", "😀"]],
  ["UTF-16LE", "UTF-16LE", false, ["a", "\u010a"]],
  ["GBK", "GBK", false, ["|", "東"]],
  ["Shift_JIS", "Shift_JIS", false, ["a", "表", "ソ"]],
  ["windows-1252", "windows-1252", false, ["a", "€", "ÿ"]],
])("every line arrives once in %s (option %s, mark %s)", async (saved, encoding, marked, units) => {
  const path = fileWith("");
  await fc.assert(
    fc.asyncProperty(textOf(...units), fc.integer({ min: 1, max: 12 }), async (text, splitBytes) => {
      await writeFile(fileSystemFor(path, settings), path, iconv.encode(text, saved, { addBOM: marked }));
      expect(await linesOf(path, splitBytes, { encoding })).toEqual(expectedLines(text));
      expect(await readText((await listInput(path, settings))[0], { settings, encoding })).toBe(text);
    }),
  );
});

test("a split's lines do not depend on how its bytes arrive", () => {
  const small = fc.integer({ min: 1, max: 9 });
  fc.assert(
    fc.property(textOf("a", "bc"), small, small, (text, splitBytes, chunkBytes) => {
      const lines: string[] = [];
      for (let start = 0; start < text.length; start += splitBytes) {
        const chunks = text.slice(Math.max(0, start - 1)).match(new RegExp(`.{1,${chunkBytes}}`, "gs")) ?? [];
        const aligned = through(
          chunks.map((chunk) => Buffer.from(chunk)),
          new LineAligner("", start, () => start + splitBytes),
        );
        for (const { bytes } of aligned as Iterable<{ bytes: Buffer }>) lines.push(...expectedLines(String(bytes)));
      }
      expect(lines).toEqual(expectedLines(text));
    }),
    { numRuns: 3000 },
  );
});

test.each(["\n", "\r\n", "\r"])("long files keep their lines with %j", async (end) => {
  const lines = Array.from({ length: 20_000 }, (_, i) => `${i + 1} ${"é😀".repeat(i === 7000 ? 50_000 : i % 5)}`);
  for (const encoding of ["UTF-8", "UTF-16LE"]) {
    const path = fileWith(iconv.encode(lines.join(end), encoding, { addBOM: true }));
    expect(await linesOf(path, 70_001)).toEqual(lines);
    const files = await listInput(path, settings);
    expect(await readText(files[0], { settings })).toBe(lines.join(end));
  }
});

test("local text is read synchronously", async () => {
  const [file] = await listInput(fileWith("a\nb"), settings);
  expect([...(readLines(wholeFile(file), { settings }) as Iterable<string[]>)].flat()).toEqual(["a", "b"]);
});

test.each([
  ["windows-1252", "name,city\nRenée,Zürich\n"],
  ["windows-1252", "Größe;5 €\n"],
  ["windows-1252", "café"],
  ["GBK", "姓名,城市\n张三,北京\n"],
  ["Shift_JIS", "名前,住所\nたなか,東京タワー\n"],
  ["windows-1251", "имя,город\nИван,Москва\n"],
  ["UTF-16LE", "name,city\n"],
])("text in %s is not taken for UTF-8: %j", async (encoding, text) => {
  const path = fileWith(iconv.encode(text, encoding));
  await expect(linesOf(path)).rejects.toThrow(
    new RegExp(`in.txt has bytes that are not UTF-8. It looks like ${encoding}`),
  );
  const problems: InvalidText[] = [];
  expect(await linesOf(path, 999, { onInvalidText: (problem) => problems.push(problem) })).not.toEqual([]);
  expect(problems).toMatchObject([{ path, likelyEncoding: encoding }]);
});

test.each([
  ["half a UTF-16 unit", Buffer.from("\ufeffab", "utf16le").subarray(0, -1), undefined, /not UTF-16LE/],
  ["half a surrogate pair", Buffer.from("\ufeffa\ud83d", "utf16le"), undefined, /not UTF-16LE/],
  ["UTF-8 read as Shift_JIS", "東京都、\n", "Shift_JIS", /looks like UTF-8/],
  ["an unknown encoding", "a", "base64", /Unknown encoding/],
  ["a workbook", "PK\x03\x04rest of it", undefined, /in.txt: it is a zip archive/],
  ["Parquet", "PAR1\x15\x04", undefined, /spark.read.parquet/],
])("%s is an error", async (_, content, encoding, message) => {
  await expect(linesOf(fileWith(content), 999, { encoding })).rejects.toThrow(message);
});

test("a file that shrinks after it is listed is an error", async () => {
  const [file] = await listInput(fileWith("one\ntwo\n"), settings);
  truncateSync(file.path, 5);
  await expect(toArray(readLines(wholeFile(file), { settings }))).rejects.toThrow(/in.txt: it is shorter/);
});

test("a line past the limit is an error", async () => {
  const path = fileWith("short\n");
  truncateSync(path, MAX_LINE_BYTES + 100);
  await expect(linesOf(path, 2 ** 30)).rejects.toThrow(/line at byte 6 of .*in.txt is longer than the limit/);
});

test("text is written in an encoding, or refused if it does not fit", async () => {
  const path = fileWith("");
  const write = (text: string, encoding: string) => {
    const writer = new TextWriter(fileSystemFor(path, settings).create(path), { encoding });
    for (let i = 0; i < 20_000; i++) writer.writeLine(text);
    return writer.close();
  };
  for (const encoding of ["UTF-8", "GBK", "UTF-16"]) {
    await write("東|4", encoding);
    expect(await linesOf(path, 9999, { encoding })).toEqual(Array(20_000).fill("東|4"));
  }
  expect(() => write("é東", "latin1")).toThrow(/"東" cannot be written in latin1/);
});
