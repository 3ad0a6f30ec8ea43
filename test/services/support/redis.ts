import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { aptInstall, freePort, startServer } from "./servers.js";

export const REDIS_PASSWORD = "test-redis-password";

export function installRedis() {
  aptInstall("redis-server --version", "redis-server");
}

/** Runs redis-server on loopback, in a folder of its own, with these lines of configuration. */
async function start(lines: string[], ready: RegExp, ...flags: string[]) {
  installRedis();
  const folder = mkdtempSync(join(tmpdir(), "kindling-redis-"));
  const file = join(folder, "redis.conf");
  writeFileSync(file, ["bind 127.0.0.1", `dir ${folder}`, ...lines].join("\n"));
  const { stop } = await startServer("redis-server", [file, ...flags], ready);
  return () => stop().then(() => rmSync(folder, { recursive: true, force: true }));
}

/** Starts a Redis that asks for a password and keeps nothing on disk. `stop` kills it. */
export async function startRedis(options: { port?: number; lines?: string[]; ready?: RegExp } = {}) {
  const { port = await freePort(), lines = [], ready = /Ready to accept/ } = options;
  const access = [`requirepass ${REDIS_PASSWORD}`, `masterauth ${REDIS_PASSWORD}`];
  const stop = await start([`port ${port}`, 'save ""', "repl-diskless-sync-delay 0", ...access, ...lines], ready);
  return { port, url: `redis://:${REDIS_PASSWORD}@127.0.0.1:${port}`, stop };
}

/** Starts a primary, its replica, and a Sentinel that promotes the replica when the primary is gone. */
export async function startSentinel() {
  const primary = await startRedis();
  const replica = await startRedis({
    lines: [`replicaof 127.0.0.1 ${primary.port}`],
    ready: /sync: Finished with success/,
  });
  const port = await freePort();
  const lines = [
    `port ${port}`,
    `sentinel monitor main 127.0.0.1 ${primary.port} 1`,
    `sentinel auth-pass main ${REDIS_PASSWORD}`,
    "sentinel down-after-milliseconds main 2000",
    "sentinel failover-timeout main 5000",
  ];
  const stopSentinel = await start(lines, /\+slave /, "--sentinel");
  return {
    url: `redis+sentinel://:${REDIS_PASSWORD}@127.0.0.1:${port}/main`,
    primary,
    stop: async () => void (await Promise.all([stopSentinel(), primary.stop(), replica.stop()])),
  };
}
