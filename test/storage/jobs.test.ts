import { join } from "node:path";
import { folderWith } from "../support/folders.js";
import { jobContract } from "./support/job-contract.js";

jobContract(() => ({ folder: join(folderWith(), "out"), settings: {} }));
