import { availableParallelism } from "node:os";
import { clusterSecret, parseRedisAddress } from "#executor";
import { KindlingError } from "#storage";
import type { Backend, BackendHost } from "./backend.js";
import { ClusterBackend } from "./cluster/cluster-backend.js";
import { ThreadBackend } from "./thread-backend.js";

export interface Master {
  /** The URL as it may be shown. */
  readonly name: string;
  /** From `local[N,F]`. */
  readonly maxFailures?: string;
  createBackend(host: BackendHost): Backend;
}

export function parseMaster(url: string): Master {
  const local = /^local(?:\[\s*(\*|[1-9]\d{0,3})\s*(?:,\s*([1-9]\d*)\s*)?\])?$/.exec(url);
  if (local) {
    const threads = local[1] === "*" ? availableParallelism() : Number(local[1] ?? 1);
    return { name: url, maxFailures: local[2], createBackend: (host) => new ThreadBackend(threads, host) };
  }
  if (url.startsWith("redis")) {
    const address = parseRedisAddress(url);
    const secret = clusterSecret();
    return { name: address.name, createBackend: (host) => new ClusterBackend(address, secret, host) };
  }
  throw new KindlingError(
    "INVALID_MASTER_URL",
    `Cannot use the master "${url.replace(/\/\/.*@/, "//")}". Use local, local[N], local[*] or redis://host:port.`,
  );
}
