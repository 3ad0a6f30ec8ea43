// npm run spark:record [-- --all] [case files]
import { fileURLToPath } from "node:url";
import { runPython } from "./python.js";

runPython(fileURLToPath(new URL("record.py", import.meta.url)), process.argv.slice(2));
