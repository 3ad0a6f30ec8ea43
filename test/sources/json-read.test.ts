import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { useSpark } from "../support/session.js";
import { testReading } from "./read-cases.js";
import { type Content, load, type ReadCase, rowsOf } from "./reading.js";

const spark = useSpark();

const RECORDS = [{ name: "Zoë", age: 9 }, { name: "Miso" }];
const LINES = RECORDS.map((record) => JSON.stringify(record)).join("\n");
const sameAsClean = (content: Content | Record<string, Content>, more: Partial<ReadCase> = {}): ReadCase => ({
  content,
  types: "age:bigint,name:string",
  rows: [
    [9, "Zoë"],
    [null, "Miso"],
  ],
  ...more,
});
const column = (values: string[], type: string, expected: unknown[], more: Partial<ReadCase> = {}): ReadCase => ({
  content: values.map((value) => `{"v":${value}}\n`).join(""),
  types: `v:${type}`,
  rows: expected.map((value) => [value]),
  ...more,
});
const MIXED = '{"a":1}\n{"b":true,"a":\n{"a":"x"}\n7\n';

testReading(spark, "json", {
  lines: sameAsClean(LINES),
  "a byte-order mark, CRLF and blank lines": sameAsClean(`\ufeff\r\n${LINES.replace("\n", "\r\n \r\n")}\r\n`),
  "UTF-16": sameAsClean(Buffer.from(`\ufeff${LINES}`, "utf16le")),
  "Windows-1252 when asked": sameAsClean(Buffer.from(LINES, "latin1"), { options: { encoding: "cp1252" } }),
  "Windows-1252 otherwise": { content: Buffer.from(LINES, "latin1"), error: /data\.json.*not UTF-8.*encoding/ },
  "an array on one line": sameAsClean(JSON.stringify(RECORDS)),
  "a pretty array": sameAsClean(JSON.stringify(RECORDS, null, 2)),
  "a pretty array in gzip": sameAsClean({ "a.json.gz": gzipSync(JSON.stringify(RECORDS, null, 2)) }),
  "an array with a record on each line": sameAsClean(`[${LINES.replace("\n", ",\n")}\n]`),
  "pretty objects": sameAsClean(RECORDS.map((record) => JSON.stringify(record, null, 2)).join("\n")),
  "objects broken after a comma": sameAsClean(LINES.replace(",", ",\n  ")),
  "two objects on a line": sameAsClean(LINES.replace("\n", "")),
  "escapes and other key orders": sameAsClean(`{ "\\u0061ge" : 9, 'name': "Zo\\u00eb" }\n{"name":"Miso"}`),
  "lenient syntax when asked": sameAsClean('// cats\n{name:"Zoë", /* years */ age:009}\n{name:"Miso"}', {
    options: { allowComments: true, allowUnquotedFieldNames: true, allowNumericLeadingZeros: true },
  }),

  "integers past 2^53": column(["9007199254740993", "9007199254740992"], "bigint", [
    9007199254740993n,
    9007199254740992n,
  ]),
  "integers past 2^63": column(["1", "9223372036854775808"], "decimal(20,0)", ["1", "9223372036854775808"]),
  "a late fraction": column(["null", "4", "0.25", "NaN"], "double", [null, 4, 0.25, NaN]),
  "only nulls": column(["null"], "string", [null]),
  "mixed kinds keep their text": column(["1.50", "true", '{"x": [1]}', '"a\\n"'], "string", [
    "1.50",
    "true",
    '{"x": [1]}',
    "a\n",
  ]),
  nesting: column(['[{"b":1},{"a":[]}]'], "array<struct<a:array<string>,b:bigint>>", [
    [
      [null, 1],
      [[], null],
    ],
  ]),
  prefersDecimal: column(["10.5", "0.25"], "decimal(4,2)", ["10.50", "0.25"], { options: { prefersDecimal: true } }),
  primitivesAsString: column(["[1]"], "array<string>", [["1"]], { options: { primitivesAsString: true } }),
  "timestamps from text and seconds": column(
    ['"1970-01-01 00:00:01"', "2"],
    "timestamp",
    [new Date(1000), new Date(2000)],
    { options: { schema: "v TIMESTAMP" } },
  ),
  maps: column(
    ['{"1":2,"3":null}'],
    "map<int,int>",
    [
      new Map([
        [1, 2],
        [3, null],
      ]),
    ],
    { options: { schema: "v MAP<INT,INT>" } },
  ),
  "__proto__ as a key": {
    content: '{"__proto__":{"constructor":1}}',
    types: "__proto__:struct<constructor:bigint>",
    rows: [[[1]]],
  },

  "inference adds the corrupt column": {
    content: MIXED,
    types: "_corrupt_record:string,a:string",
    rows: [
      [null, "1"],
      ['{"b":true,"a":', null],
      [null, "x"],
      ["7", null],
    ],
    warning: /2 malformed.*data\.json, line 2: it ends where a value should be/,
  },
  "a malformed first line": {
    content: '{"a":\n{"a":1}\n{"a":2}\n',
    options: { schema: "a INT" },
    rows: [[null], [1], [2]],
    warning: /line 1/,
  },
  "a wrong type keeps the other fields": {
    content: '{"a":1.5,"b":2}',
    options: { schema: "a INT, b INT, bad STRING", columnNameOfCorruptRecord: "bad" },
    rows: [[null, 2, '{"a":1.5,"b":2}']],
    warning: /1\.5 in "a" is not a value of the type INT/,
  },
  DROPMALFORMED: {
    content: MIXED,
    options: { schema: "a INT", mode: "DROPMALFORMED" },
    rows: [[1]],
    warning: /3 malformed.*dropped/,
  },
  FAILFAST: {
    content: '{"a":1}\n\n{"a" 2}\n',
    options: { mode: "FAILFAST" },
    error: /data\.json, line 3: ":" should come before "2}"/,
  },
  "one bad element of an array": {
    content: '[{"a":1},{"a":"x"},{"a":3}]',
    options: { schema: "a INT", mode: "DROPMALFORMED" },
    rows: [[1], [3]],
    warning: /1 malformed/,
  },
  "a cut-off last line": {
    content: '{"a":1}\n{"a":"x',
    options: { schema: "a INT" },
    rows: [[1], [null]],
    warning: /line 2.*cut off/,
  },
  "a cut-off array": { content: '[\n{"a":1},\n{"a":2}', error: /data\.json, line 3: the file is cut off/ },
  "a cut-off array on one line": { content: '[{"a":1},{"a', error: /data\.json, line 1: the file is cut off/ },
  "a comment": { content: "// cats\n[\n{}\n]", error: /line 1.*allowComments/ },
  "CSV by mistake": { content: "a,b\n1,2\n", error: /data\.json as JSON: it starts with "a,b"/ },
  "nesting beyond the limit": {
    content: `{"a":${"[".repeat(1001)}${"]".repeat(1001)}}`,
    options: { mode: "FAILFAST" },
    error: /1000 levels/,
  },
  "a record over the limit": {
    content: `{}\n{"a":"${"x".repeat(99)}"}`,
    options: { maxRecordSize: 50 },
    error: /line 2.*maxRecordSize/,
  },
});

test.each([
  ["an array", 0],
  ["a pretty array", 1],
])("%s larger than a chunk streams, whatever the record limit", async (_, indent) => {
  const records = Array.from({ length: 30_000 }, (_, i) => ({ i, s: `é${i}`, t: i % 2 === 0, x: -i / 8 - 1 }));
  const frame = load(spark, "json", JSON.stringify(records, null, indent), { maxRecordSize: 1000 });
  expect(await rowsOf(frame)).toEqual(records.map(Object.values));
});

test("one line of a file of lines may hold more records than a batch", async () => {
  const content = `{"i":-1}\n${JSON.stringify(Array.from({ length: 5000 }, (_, i) => ({ i })))}`;
  expect((await rowsOf(load(spark, "json", content))).flat()).toEqual([-1, ...Array(5000).keys()]);
});
