import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Redis } from "ioredis";
import { SparkContext } from "kindling";
import { onTestFinished, vi } from "vitest";
import { ROOT } from "../../support/process.js";
import { startRedis } from "./redis.js";

export const SECRET = (process.env.KINDLING_SECRET = "the secret of the test cluster");

/** Waits until `check` gives something truthy, for long enough on a busy machine. */
export const until = <T>(check: () => T | Promise<T>) => vi.waitUntil(check, { timeout: 90_000, interval: 50 });

interface ExecutorOptions {
  url?: string;
  cli?: string;
  lease?: string;
  cores?: number;
  env?: Record<string, string>;
}

export type Executor = Awaited<ReturnType<Cluster["addExecutor"]>>;

/** A Redis, a shared folder, and executor processes with one core each. */
export class Cluster {
  readonly folder = mkdtempSync(join(tmpdir(), "kindling-cluster-"));
  readonly storage = join(this.folder, "shared");
  readonly config = { "kindling.cluster.storage": this.storage };
  /** What a driver in another process needs. */
  readonly env: Record<string, string>;
  private readonly stops: (() => unknown)[] = [];

  constructor(readonly redis: { url: string; stop(): Promise<void> }) {
    mkdirSync(this.storage);
    this.env = { KINDLING_CONF: JSON.stringify({ ...this.config, "spark.master": redis.url }) };
  }

  /** One that is stopped when the running test ends. */
  static async forTest(redis?: Cluster["redis"]) {
    const cluster = new Cluster(redis ?? (await startRedis()));
    onTestFinished(() => cluster.stop());
    return cluster;
  }

  async addExecutor({
    url = this.redis.url,
    cli = join(ROOT, "dist/cli.js"),
    lease = "20s",
    cores = 1,
    env,
  }: ExecutorOptions = {}) {
    const args = [
      cli,
      "executor",
      "--master",
      url,
      "--cores",
      `${cores}`,
      "--lease",
      lease,
      "--local-dir",
      this.folder,
    ];
    const child = spawn(process.execPath, args, { cwd: this.folder, env: { ...process.env, ...env } });
    const exited = once(child, "close").then(([code]) => code as number | null);
    this.stops.push(() => (child.kill("SIGKILL"), exited));
    const executor = { child, exited, log: "" };
    child.stderr.on("data", (text) => (executor.log += text));
    await until(() => executor.log.includes("is ready") || child.exitCode !== null);
    if (child.exitCode !== null) throw new Error(`The executor did not start: ${executor.log}`);
    return executor;
  }

  addExecutors(options: ExecutorOptions = {}) {
    return Promise.all([this.addExecutor(options), this.addExecutor(options)]);
  }

  context(config: Record<string, string | number | boolean> = {}) {
    const sc = new SparkContext({ master: this.redis.url, config: { ...this.config, ...config } });
    this.stops.push(() => sc.stop());
    return sc;
  }

  client() {
    const client = new Redis(this.redis.url, { maxRetriesPerRequest: null });
    this.stops.push(() => client.disconnect());
    return client;
  }

  async stop() {
    for (const stop of this.stops.splice(0).reverse()) await stop();
    await this.redis.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** The paths of all files under a folder, sorted. */
export function filesIn(folder: string) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries.flatMap((entry) => (entry.isFile() ? join(entry.parentPath, entry.name) : [])).sort();
}

/** Each file's name under the folder, without the random part of a part file's, and its text. */
export function contentOf(folder: string) {
  const nameOf = (path: string) => path.slice(folder.length).replace(/(part-\d+)-[^.]+/, "$1");
  return filesIn(folder).map((path) => [nameOf(path), readFileSync(path, "utf8")]);
}
