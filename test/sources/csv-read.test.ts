import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { useSpark } from "../support/session.js";
import { testReading } from "./read-cases.js";
import { type Content, load, type ReadCase, rowsOf, splittingEvery } from "./reading.js";

const spark = useSpark();

const table = { header: true, inferSchema: true };
const CLEAN = "item,n\nbolt,1\nnut,2\n";
const sameAsClean = (content: Content | Record<string, Content>, more: Partial<ReadCase> = {}): ReadCase => ({
  content,
  options: table,
  types: "item:string,n:int",
  rows: [
    ["bolt", 1],
    ["nut", 2],
  ],
  ...more,
});
/** One column `v`, beside another so that no line is blank. */
const column = (values: string[], type: string, expected: unknown[], more: Partial<ReadCase> = {}): ReadCase => ({
  content: `k\tv\n${values.map((value) => `x\t${value}\n`).join("")}`,
  types: `k:string,v:${type}`,
  rows: expected.map((value) => ["x", value]),
  ...more,
  options: { ...table, ...more.options },
});
const RAGGED = "p,1,x\nq,2\nr,3,y,z\n";
const three = "a STRING, b INT, c STRING";

testReading(spark, "csv", {
  "no options": {
    content: "a,1\nb,\n",
    types: "_c0:string,_c1:string",
    rows: [
      ["a", "1"],
      ["b", null],
    ],
  },
  "a byte-order mark in each file": sameAsClean({ "1.csv": "\ufeffitem,n\nbolt,1\n", "2.csv": "\ufeffitem,n\nnut,2" }),
  "UTF-16 with tabs": sameAsClean(Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf16le")),
  gzip: sameAsClean({ "0.csv.gz": gzipSync(""), "1.csv.gz": gzipSync(CLEAN) }),
  "mixed line ends and blank lines": sameAsClean("\n\ritem,n\r\n\r\nbolt,1\r  \nnut,2\n\n"),
  semicolons: sameAsClean(CLEAN.replaceAll(",", ";")),
  pipes: sameAsClean(CLEAN.replaceAll(",", "|")),
  "a sep= line": sameAsClean(`sep=^\n${CLEAN.replaceAll(",", "^")}`),
  "a long delimiter": sameAsClean(CLEAN.replaceAll(",", "→|"), { options: { ...table, sep: "→|" } }),
  "a chosen line end": sameAsClean(CLEAN.replaceAll("\n", "~"), { options: { ...table, lineSep: "~" } }),
  comments: sameAsClean('# a "note\nitem,n\n#"\nbolt,1\nnut,2\n# end', { options: { ...table, comment: "#" } }),
  "a title": sameAsClean(`Stock list\n\n${CLEAN}`, {
    warning: /1 line\(s\) above the header.*"Stock list".*skipLines/,
  }),
  "a padded title": sameAsClean(`Stock;\n;\n${CLEAN.replaceAll(",", ";")}`, { warning: /above the header/ }),
  "names of groups above the header": {
    content: "Part,,Stock,\na,b,c,d\nx,y,1,2\n",
    options: table,
    rows: [["x", "y", 1, 2]],
    warning: /"Part,,Stock,"/,
  },
  skipLines: sameAsClean(`a,b,c\n"\n${CLEAN}`, { options: { ...table, skipLines: 2 } }),
  "rows of bare delimiters": sameAsClean(`${CLEAN},\n,\n`, { warning: /2 row\(s\) of nothing.*skipEmptyRows/ }),
  "padded names": sameAsClean(" item , n \nbolt,1\nnut,2\n"),
  "a space after each delimiter": {
    content: 'a, b\n1,"x, y"\n2, z\n',
    options: table,
    rows: [
      [1, "x, y"],
      [2, "z"],
    ],
  },
  "another order in the next file": sameAsClean({ "1.csv": "item,n\nbolt,1\n", "2.csv": "N;item\n2;nut\n" }),
  "other columns in the next file": {
    content: { "1.csv": "a,b\n1,2\n", "2.csv": "c,a\n3,4\n" },
    options: table,
    rows: [
      [1, 2, null],
      [4, null, 3],
    ],
    warning: /matched by name/,
  },
  "blank and repeated names": {
    content: "a,,A,a0\n1,2,3,4\n",
    options: table,
    types: "a0_:int,_c1:int,A2:int,a0:int",
    rows: [[1, 2, 3, 4]],
  },
  "a schema matches a header by name": { content: CLEAN, options: { header: true, schema: "n INT" }, rows: [[1], [2]] },
  "a schema with other names renames": sameAsClean("x,y\nbolt,1\nnut,2", {
    options: { header: true, schema: "item STRING, n INT" },
  }),
  "enforceSchema false": {
    content: CLEAN,
    options: { header: true, schema: "a INT, n INT", enforceSchema: false },
    error: /has the columns item, n/,
  },
  "an option wins over detection": { content: "a;b\n1;2\n", options: { sep: "," }, rows: [["a;b"], ["1;2"]] },
  "one column whose values hold semicolons": {
    content: "tags\na;b\nc;d\ne;f\n",
    options: table,
    rows: [["a;b"], ["c;d"], ["e;f"]],
  },

  "GBK is decoded before it is split": {
    content: Buffer.from("967c7c340a967c7c350a", "hex"),
    options: { encoding: "GBK", sep: "|" },
    rows: [
      ["東", "4"],
      ["東", "5"],
    ],
  },
  "Shift-JIS whose second byte is a backslash": {
    content: Buffer.from("22955c222c310a", "hex"),
    options: { encoding: "Shift_JIS" },
    rows: [["表", "1"]],
  },
  "Windows-1252 when asked": {
    content: Buffer.from("café,\x80\n", "latin1"),
    options: { encoding: "windows-1252" },
    rows: [["café", "€"]],
  },
  "Windows-1252 otherwise": {
    content: Buffer.from("café au lait,1\n", "latin1"),
    error: /data\.csv.*not UTF-8.*windows-1252/i,
  },

  "a line break in quotes": {
    content: '1,"up\ndown"\n2,flat\n',
    rows: [
      ["1", "up\ndown"],
      ["2", "flat"],
    ],
  },
  "quoted lines that look like records": {
    content: `1,x\n2,"${"3,y\n".repeat(9)}"\n4,z`,
    rows: [
      ["1", "x"],
      ["2", "3,y\n".repeat(9)],
      ["4", "z"],
    ],
  },
  "doubled and escaped quotes": {
    content: '1,"6"" pipe, steel",9\n1,"6\\" pipe, steel",9\n',
    rows: [
      ["1", '6" pipe, steel', "9"],
      ["1", '6" pipe, steel', "9"],
    ],
  },
  "a backslash before a closing quote": {
    content: '"C:\\dir\\",1\n"\\\\host",2\n',
    rows: [
      ["C:\\dir\\", "1"],
      ["\\\\host", "2"],
    ],
  },
  "backslashes beside doubled quotes": { content: '"a\\\\","b"""\n', rows: [["a\\\\", 'b"']] },
  "quotes inside and after a field": { content: '5" nail,"a"b\n', rows: [['5" nail', '"a"b']] },
  "an unclosed quote": { content: 'a,b\nc,d\ne,"cut', error: /data\.csv, line 3: a quote.*never closed.*multiLine/ },
  "multiLine false": {
    content: 'a,"b\nc,d\n',
    options: { multiLine: false },
    rows: [
      ["a", "b"],
      ["c", "d"],
    ],
    warning: /line 1: a quote/,
  },
  "nullValue and quoted empties": {
    content: 'NA,"",,NB\n',
    options: { nullValue: "NA" },
    rows: [[null, "", null, "NB"]],
  },
  trimming: {
    content: ' a ," b "\n',
    options: { ignoreLeadingWhiteSpace: true, ignoreTrailingWhiteSpace: true },
    rows: [["a", " b "]],
  },

  INT: column(["2147483647", "-2147483648", " 7 ", ""], "int", [2147483647, -2147483648, 7, null]),
  BIGINT: column(["2147483648", "9007199254740993"], "bigint", [2147483648, 9007199254740993n]),
  DECIMAL: column(["1", "92233720368547758070"], "decimal(20,0)", ["1", "92233720368547758070"]),
  DOUBLE: column(["4", "0.1", "1e3", "NaN", "-Inf", "0.30000000000000004"], "double", [
    4,
    0.1,
    1000,
    NaN,
    -Infinity,
    0.30000000000000004,
  ]),
  BOOLEAN: column(["true", "FALSE"], "boolean", [true, false]),
  DATE: column(["2024-02-29"], "date", ["2024-02-29"]),
  TIMESTAMP: column(["2024-01-01", "2024-01-01T10:00:00.5+02:00"], "timestamp", [
    new Date("2024-01-01"),
    new Date("2024-01-01T08:00:00.5Z"),
  ]),
  "leading zeros": column(["0042", "0700"], "string", ["0042", "0700"]),
  "times and addresses": column(["10:30", "10.100.200.100"], "string", ["10:30", "10.100.200.100"]),
  "decimal commas": column(["1,5", "2"], "string", ["1,5", "2"], { warning: /"v".*"1,5".*decimalSeparator/ }),
  "a locale": column(["1.234,5", "2"], "double", [1234.5, 2], { options: { locale: "de-DE" } }),
  "thousands separators": column(["1,234", "12"], "int", [1234, 12], { options: { thousandsSeparator: "," } }),
  "dates with slashes": column(["01/02/2024"], "string", ["01/02/2024"], { warning: /never guessed.*dateFormat/ }),
  dateFormat: column(["01/02/2024"], "date", ["2024-02-01"], { options: { dateFormat: "dd/MM/yyyy" } }),
  units: column(["$1.50", "2 kg"], "string", ["$1.50", "2 kg"], { warning: /"\$1.50".*remove the unit/ }),
  "a word among numbers": column(["1", "n/a", "3"], "string", ["1", "n/a", "3"], { warning: /"n\/a".*nullValue/ }),
  "a decimal comma is not a thousands separator": {
    content: '"1,5"\n"1,234.5"\n',
    options: { schema: "v DECIMAL(9,1)" },
    rows: [[null], ["1234.5"]],
    warning: /line 1: "1,5" in "v".*decimalSeparator/,
  },

  PERMISSIVE: {
    content: RAGGED,
    options: { schema: three },
    rows: [
      ["p", 1, "x"],
      ["q", 2, null],
      ["r", 3, "y"],
    ],
    warning: /2 malformed record.*data\.csv, line 2: it has 2 fields, not 3/,
  },
  DROPMALFORMED: {
    content: RAGGED,
    options: { schema: three, mode: "dropMalformed" },
    rows: [["p", 1, "x"]],
    warning: /2 malformed.*dropped/,
  },
  FAILFAST: {
    content: 'a,1,"\r\n"\r\n\r\nb,two,y\n',
    options: { schema: three, mode: "FAILFAST" },
    error: /data\.csv, line 4: "two" in "b".*INT/,
  },
  "FAILFAST in gzip": {
    content: { "a.csv.gz": gzipSync("p,1,x\nq,2\n") },
    options: { mode: "FAILFAST" },
    error: /a\.csv\.gz, line 2/,
  },
  "the corrupt column": {
    content: "1\n128\n",
    options: { schema: "n TINYINT, _corrupt_record STRING" },
    rows: [
      [1, null],
      [null, "128"],
    ],
    warning: /line 2/,
  },
  "a record over the limit": {
    content: `a\nb\n"${"x\n".repeat(40)}"\n`,
    options: { maxRecordSize: 50 },
    error: /line 3.*maxRecordSize/,
  },
  "JSON by mistake": { content: '{"a":1,"b":2}\n', error: /data\.csv.*looks like JSON/ },
  "a web page by mistake": { content: "<!DOCTYPE html>\n<p>Not found</p>", error: /data\.csv.*web page/ },
  "an unknown option": {
    content: "a\n",
    options: { heder: true },
    rows: [["a"]],
    warning: /"heder".*Did you mean "header"/,
  },
  "an invalid option": { content: "a\n", options: { mode: "lenient" }, error: /mode must be one of PERMISSIVE/ },
  "an empty file": { content: "", rows: [], types: "", warning: /No columns/ },
});

test("DROPMALFORMED drops the same rows whichever columns are selected", async () => {
  const frame = load(spark, "csv", "a,1\nb,x\nc\n", { schema: "k STRING, n INT", mode: "DROPMALFORMED" });
  expect(await frame.count()).toBe(1);
  expect(await rowsOf(frame.select("k"))).toEqual([["a"]]);
});

test.each([
  ["long fields without quotes inside", `"${"word,word\n".repeat(9000)}"`],
  ["fields that read well from either state", '"\n"'],
  ["no quotes", "plain"],
])("splits far into a large file find their records: %s", async (_, field) => {
  const count = Math.ceil(400_000 / (field.length + 8));
  const content = Array.from({ length: count }, (_, i) => `${i},${field}\n`).join("");
  const frame = load(splittingEvery(spark, 37_001), "csv", content, {
    schema: "i INT, s STRING",
    mode: "FAILFAST",
    maxRecordSize: 100_000,
  });
  const text = field.replaceAll('"', "");
  expect((await rowsOf(frame)).map(([i, s]) => (s === text ? i : s))).toEqual([...Array(count).keys()]);
});

test("a backslash before the only closing quote of a large file is text", async () => {
  const frame = load(spark, "csv", `a,0\nb,0\n"C:\\",1\n${"plain,0\n".repeat(30_000)}`);
  expect(await rowsOf(frame.where("_c1 = '1'"))).toEqual([["C:\\", "1"]]);
});

test("strings stay right when there are too many to remember", async () => {
  const key = (i: number) => `k${i % 3 === 0 ? i % 1000 : i}`;
  const content = Array.from({ length: 450_000 }, (_, i) => `${i},${key(i)}\n`).join("");
  const frame = load(spark, "csv", content, { schema: "i INT, k STRING" });
  expect(await frame.where("k = concat('k', if(i % 3 = 0, i % 1000, i))").count()).toBe(450_000);
});
