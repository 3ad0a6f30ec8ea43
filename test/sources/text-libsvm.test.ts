import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith } from "../support/folders.js";
import { useSpark } from "../support/session.js";
import { testReading } from "./read-cases.js";
import { load, partFiles } from "./reading.js";

const spark = useSpark();

describe("text", () =>
  testReading(spark, "text", {
    lines: {
      content: "\ufeffone\r\n\ntwo words\rend",
      types: "value:string",
      rows: [["one"], [""], ["two words"], ["end"]],
    },
    wholetext: {
      content: { a: "one\ntwo and three\n", b: "x" },
      options: { wholetext: true },
      rows: [["one\ntwo and three\n"], ["x"]],
    },
    lineSep: { content: "one\nline--two--", options: { lineSep: "--" }, rows: [["one\nline"], ["two"]] },
    "bytes that are not UTF-8": {
      content: Buffer.from("café\n", "latin1"),
      rows: [["caf\ufffd"]],
      warning: /not UTF-8/,
    },
    "two columns": { content: "x", options: { schema: "a STRING, b STRING" }, error: /single STRING column/ },
  }));

describe("libsvm", () => {
  testReading(spark, "libsvm", {
    sparse: {
      content: "# points\n+1 1:0.5 2:0 3:2 # first\n\n-1\t2:1e2\r\n0\n",
      types: "label:double,features:struct<type:tinyint,size:int,indices:array<int>,values:array<double>>",
      rows: [
        [1, [0, 3, [0, 2], [0.5, 2]]],
        [-1, [0, 3, [1], [100]]],
        [0, [0, 3, [], []]],
      ],
    },
    dense: {
      content: "1 2:5\n",
      options: { vectorType: "dense", numFeatures: 3 },
      rows: [[1, [1, null, null, [0, 5, 0]]]],
    },
    "indices out of order": {
      content: "1 1:1\n1 1:1\n1 3:1 2:1\n",
      error: /data\.libsvm, line 3: indices must count from 1 and ascend/,
    },
    "an index beyond numFeatures": { content: "1 4:1\n", options: { numFeatures: 3 }, error: /line 1.*numFeatures/ },
    "another format": { content: "a,b\n", error: /line 1: the label "a,b"/ },
  });

  test("writes vectors and arrays", async () => {
    const folder = folderWith();
    await load(spark, "libsvm", "1 1:0.5 3:2\n0\n").write.format("libsvm").save(join(folder, "a"));
    await spark.sql("SELECT 2, array(1, 0)").write.format("libsvm").save(join(folder, "b"));
    expect(Object.values(partFiles(folder))).toEqual(["1.0 1:0.5 3:2.0\n0.0\n", "2.0 1:1.0 2:0.0\n"]);
  });
});
