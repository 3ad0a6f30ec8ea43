import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { codeOf, localFailure, replaced } from "./failures.js";
import type { ByteSink, FileStatus, FileSystem, RangeOptions, Staging } from "./file-system.js";

/** Small enough that a chunk and the strings made of it stay in the processor's cache. */
export const CHUNK_BYTES = 64 * 1024;

const ABSENT = new Set(["ENOENT", "ENOTDIR", "ENAMETOOLONG"]);

function attempt<T>(action: string, path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    throw localFailure(action, path, error);
  }
}

function unlessAbsent<T>(action: string, path: string, operation: () => T): T | undefined {
  try {
    return operation();
  } catch (error) {
    if (ABSENT.has(codeOf(error))) return undefined;
    throw localFailure(action, path, error);
  }
}

/** A dangling link is listed as a file, so that reading it fails rather than leaving its data out. */
function statusOf(path: string): FileStatus | undefined {
  const quiet = { throwIfNoEntry: false };
  const stats = unlessAbsent("inspect", path, () => fs.statSync(path, quiet) ?? fs.lstatSync(path, quiet));
  return stats && describe(path, stats);
}

function describe(path: string, stats: fs.Stats): FileStatus {
  const isFolder = stats.isDirectory();
  const isSpecial = !(isFolder || stats.isFile() || stats.isSymbolicLink());
  return {
    path,
    size: stats.size,
    modified: Math.floor(stats.mtimeMs),
    identity: String(stats.ino),
    isFolder,
    isSpecial,
  };
}

class LocalSink implements ByteSink<string> {
  private descriptor: number | undefined;

  /** `shown` is the name that errors give. */
  constructor(
    private readonly path: string,
    private readonly shown: string,
  ) {
    this.descriptor = attempt("create", shown, () => fs.openSync(path, "w"));
  }

  write(bytes: Uint8Array): void {
    attempt("write", this.shown, () => {
      for (let done = 0; done < bytes.length;) done += fs.writeSync(this.descriptor ?? -1, bytes, done);
    });
  }

  drain(): void {}

  async close(): Promise<string> {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) attempt("write", this.shown, () => fs.closeSync(descriptor));
    return "";
  }

  async abort(): Promise<void> {
    await this.close().catch(() => undefined);
    await fs.promises.rm(this.path, { force: true }).catch(() => undefined);
  }
}

/**
 * Every call is synchronous underneath. That is faster than the thread pool, and no signal handler or timer can run in
 * the middle of a commit.
 */
class LocalFileSystem implements FileSystem {
  readonly synchronous = true;

  async stat(path: string): Promise<FileStatus | undefined> {
    return statusOf(path);
  }

  async list(folder: string): Promise<FileStatus[]> {
    const names = unlessAbsent("list", folder, () => fs.readdirSync(folder)) ?? [];
    return names.flatMap((name) => statusOf(join(folder, name)) ?? []);
  }

  *read(path: string, start = 0, end = Infinity, { scratch, listed }: RangeOptions = {}): Iterable<Buffer> {
    const descriptor = attempt("read", path, () => fs.openSync(path, "r"));
    try {
      if (listed?.identity !== undefined) {
        // Some network file systems renumber files, so a new number alone proves nothing.
        const { identity, modified } = describe(path, fs.fstatSync(descriptor));
        if (identity !== listed.identity && modified !== listed.modified) throw replaced(path);
      }
      for (let position = start; position < end;) {
        const buffer = scratch ?? Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - position));
        const wanted = Math.min(buffer.length, end - position);
        const length = attempt("read", path, () => fs.readSync(descriptor, buffer, 0, wanted, position));
        if (length === 0) return;
        position += length;
        yield buffer.subarray(0, length);
      }
    } finally {
      fs.closeSync(descriptor);
    }
  }

  create(path: string): ByteSink {
    makeFolder(dirname(path));
    return new LocalSink(path, path);
  }

  async createFolder(path: string): Promise<void> {
    makeFolder(path);
  }

  async delete(path: string): Promise<void> {
    // A task that is being cancelled may still add a file, hence the retries.
    unlessAbsent("delete", path, () => fs.rmSync(path, { recursive: true, force: true, maxRetries: 3 }));
  }

  async deleteIfEmpty(folder: string): Promise<void> {
    try {
      fs.rmdirSync(folder);
    } catch (error) {
      const code = codeOf(error);
      if (code !== "ENOTEMPTY" && code !== "EEXIST" && !ABSENT.has(code)) throw localFailure("delete", folder, error);
    }
  }

  async rename(from: string, to: string): Promise<void> {
    attempt("move", from, () => fs.renameSync(from, to));
  }

  /** The folder is not created, so an attempt that outlives its job leaves nothing behind. */
  stage({ staged, target }: Staging): ByteSink<string> {
    return new LocalSink(staged, target);
  }

  async publish({ staged, target }: Staging): Promise<void> {
    if (!fs.existsSync(staged) && fs.existsSync(target)) return;
    makeFolder(dirname(target));
    await this.rename(staged, target);
  }

  discard(folder: string): Promise<void> {
    return this.delete(folder);
  }
}

function makeFolder(path: string): void {
  attempt("create the folder", path, () => fs.mkdirSync(path, { recursive: true }));
}

export const localFileSystem: FileSystem = new LocalFileSystem();
