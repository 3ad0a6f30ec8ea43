// What is measured. Each engine in ../engines has a function of the same name, which reads `inputs` and writes `out`.
import { generateData, QUERY_FOLDER } from "../tpch/tpch.js";
import { input } from "./inputs.js";

const files =
  (...names) =>
  (scale) =>
    names.map((name) => input(name, scale));
const SPARKS = ["pyspark", "jvm"];
const ALL = [...SPARKS, "duckdb", "threads"];

export const WORKLOADS = [
  { name: "filter", title: "log: filter, map, save", inputs: files("requests.log"), peers: ALL },
  { name: "wordCount", title: "word count", inputs: files("prose.txt"), peers: ALL },
  { name: "main", title: "text → Row → GROUP BY → CSV", inputs: files("requests.log"), peers: ALL },
  {
    name: "parquet",
    title: "text → Row → partitioned Parquet",
    inputs: files("requests.log"),
    peers: [...SPARKS, "duckdb"],
  },
  { name: "sort", title: "sortByKey", inputs: files("records.txt"), peers: SPARKS },
  { name: "join", title: "RDD join", inputs: files("requests.log", "users.txt"), peers: SPARKS },
  // PySpark's time is that of its fastest kind of UDF.
  {
    name: "udf",
    title: "DataFrame with a UDF",
    inputs: files("requests.csv"),
    peers: ["pyspark"],
    pysparkKinds: ["udf", "arrowUdf", "pandasUdf"],
  },
  { name: "csv", title: "read.csv → GROUP BY", inputs: files("requests.csv"), peers: ["pyspark", "duckdb"] },
  { name: "json", title: "read.json → GROUP BY", inputs: files("requests.json"), peers: ["pyspark", "duckdb"] },
  {
    name: "tpch",
    title: "TPC-H, 22 queries",
    inputs: (scale, python) => [generateData(scale, python), QUERY_FOLDER],
    peers: ["pyspark", "duckdb"],
    needsPython: true,
  },
  {
    name: "startUp",
    title: "three lines, whole process",
    inputs: files("three-lines.txt"),
    peers: ["pyspark"],
    once: true,
  },
];
