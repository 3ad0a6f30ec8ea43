// npm run spark:record [-- --all] [SQL case files, or test/dataframe/programs.ts]. Without files it records them all.
import { fileURLToPath } from "node:url";
import { runPython } from "./python.js";

const script = (name) => fileURLToPath(new URL(name, import.meta.url));
const args = process.argv.slice(2);
const files = args.filter((arg) => arg !== "--all");
const isPrograms = (file) => file.endsWith("programs.ts");

if (files.length === 0 || !files.every(isPrograms))
  runPython(
    script("record.py"),
    args.filter((arg) => !isPrograms(arg)),
  );
if (files.length === 0 || files.some(isPrograms)) runPython(script("record-frames.py"));
