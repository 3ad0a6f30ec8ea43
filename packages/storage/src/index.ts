export { internalError, KindlingError, messageOf } from "./errors.js";
export { didYouMean, nearestNames } from "./suggest.js";
export { concatenate, type Flow, gather, type Stage, through } from "./chunks.js";
export { type Compression, isCompressed, loadCompression } from "./compression/codecs.js";
export { localFailure } from "./file-system/failures.js";
export type { ByteSink, FileInfo, FileStatus, FileSystem, Settings } from "./file-system/file-system.js";
export { joinPath, nameOf, parentOf, resolvePath } from "./file-system/paths.js";
export { fileSystemFor } from "./file-system/registry.js";
export { readFile, writeFile } from "./file-system/whole-file.js";
export { globMatcher } from "./input/glob.js";
export { type InputFile, listInput, type ListOptions } from "./input/list-input.js";
export { openFile, type RandomAccessFile } from "./input/open-file.js";
export { planSplits, type Split, type SplitOptions, wholeFile } from "./input/plan-splits.js";
export { OutputJob, type OutputOptions, parseSaveMode, type SaveMode } from "./commit/output-job.js";
export { type OutputTarget, type StagedFile, TaskOutput } from "./commit/task-output.js";
export { checkEncoding } from "./text/encodings.js";
export { type LineChunk, MAX_LINE_BYTES } from "./text/line-aligner.js";
export {
  lineNumberAt,
  readBytes,
  readLines,
  type ReadOptions,
  readsSynchronously,
  readText,
  readUtf8,
} from "./text/read-text.js";
export type { InvalidText } from "./text/text-decoding.js";
export { TextWriter, type TextWriterOptions } from "./text/text-writer.js";
