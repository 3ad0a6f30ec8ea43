import { KindlingError } from "../errors.js";
import type { FileSystem, Settings } from "./file-system.js";
import { localFileSystem } from "./local.js";
import { parseRemote } from "./paths.js";

/** The file system that holds a resolved path. */
export function fileSystemFor(path: string, _settings: Settings): FileSystem {
  const remote = parseRemote(path);
  if (!remote) return localFileSystem;
  throw new KindlingError("UNSUPPORTED_FILE_SYSTEM", `No file system reads ${remote.scheme}:// paths such as ${path}.`);
}
