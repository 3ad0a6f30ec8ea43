export type { CustomFormat, FileToRead, FileToWrite, RowWriter } from "./custom/custom-format.js";
export { registerFormat } from "./custom/register-format.js";
export { DataFrameReader, type ReadOptions } from "./reader.js";
export { DataFrameWriter, SaveMode, type WriteOptions } from "./writer.js";
