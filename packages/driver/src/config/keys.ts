import { tmpdir } from "node:os";
import { booleanSetting, bytesSetting, durationSetting, integerSetting, numberSetting } from "#executor";
import { didYouMean, type Settings } from "#storage";
import { portOf } from "./port.js";

interface Key {
  /** Throws if the value is not valid. */
  readonly check?: (settings: Settings, key: string) => unknown;
  /** Keys without one take their default where they are read. */
  readonly default?: string;
}

const text: Key = {};
const flag: Key = { check: booleanSetting };
const size: Key = { check: bytesSetting };
const time: Key = { check: durationSetting };
const count: Key = { check: integerSetting };
const number: Key = { check: numberSetting };

/** Every key that Kindling reads. docs/configuration.md explains them. */
const KEYS = new Map<string, Key>([
  ["kindling.hdfs.user", text],
  ["kindling.storage.maxAttempts", count],
  ["kindling.storage.timeoutSeconds", number],
  ["kindling.cluster.storage", text],
  ["kindling.ui.announce", flag],
  ["kindling.ui.report", text],
  ["spark.master", { default: "local[*]" }],
  ["spark.app.name", { default: "kindling" }],
  ["spark.default.parallelism", count],
  ["spark.driver.maxResultSize", { ...size, default: "1g" }],
  ["spark.executor.memory", { ...size, default: "1g" }],
  ["spark.local.dir", { default: tmpdir() }],
  ["spark.locality.wait", { ...time, default: "3s" }],
  ["spark.network.timeout", { ...time, default: "120s" }],
  ["spark.task.maxFailures", { ...count, default: "4" }],
  ["spark.speculation", { ...flag, default: "false" }],
  ["spark.speculation.multiplier", { ...number, default: "3" }],
  ["spark.speculation.quantile", { ...number, default: "0.9" }],
  ["spark.sql.adaptive.advisoryPartitionSizeInBytes", size],
  ["spark.sql.adaptive.coalescePartitions.enabled", flag],
  ["spark.sql.adaptive.enabled", { ...flag, default: "true" }],
  ["spark.sql.ansi.enabled", { ...flag, default: "true" }],
  ["spark.sql.autoBroadcastJoinThreshold", size],
  ["spark.sql.caseSensitive", { ...flag, default: "false" }],
  ["spark.sql.chunkBase64String.enabled", flag],
  ["spark.sql.columnNameOfCorruptRecord", text],
  ["spark.sql.files.ignoreCorruptFiles", flag],
  ["spark.sql.files.ignoreMissingFiles", flag],
  ["spark.sql.files.maxPartitionBytes", { ...size, default: "128m" }],
  ["spark.sql.files.maxRecordsPerFile", number],
  ["spark.sql.files.minPartitionNum", count],
  ["spark.sql.files.openCostInBytes", size],
  ["spark.sql.jsonGenerator.ignoreNullFields", flag],
  ["spark.sql.legacy.allowHashOnMapType", flag],
  ["spark.sql.legacy.sizeOfNull", flag],
  ["spark.sql.mapKeyDedupPolicy", text],
  ["spark.sql.optimizer.excludedRules", text],
  ["spark.sql.optimizer.runtime.bloomFilter.applicationSideScanSizeThreshold", size],
  ["spark.sql.optimizer.runtime.bloomFilter.enabled", flag],
  ["spark.sql.pivotMaxValues", count],
  ["spark.sql.session.timeZone", text],
  ["spark.sql.shuffle.partitions", { ...count, default: "200" }],
  ["spark.sql.sources.default", { default: "parquet" }],
  ["spark.sql.sources.partitionColumnTypeInference.enabled", flag],
  ["spark.sql.sources.partitionOverwriteMode", { default: "static" }],
  ["spark.ui.enabled", flag],
  ["spark.ui.port", { check: portOf }],
  ["spark.ui.showConsoleProgress", flag],
]);

/** The file systems' own keys, which they check themselves. */
const HADOOP_PREFIX = "spark.hadoop.";

export function defaultSetting(key: string): string | undefined {
  return KEYS.get(key)?.default;
}

export function defaultSettings(): Record<string, string> {
  return Object.fromEntries(
    [...KEYS].flatMap(([key, known]) => (known.default === undefined ? [] : [[key, known.default]])),
  );
}

/** Throws for a bad value, and warns of a key in Spark's or Kindling's name space that would have no effect. */
export function checkSetting(key: string, value: string, warn: (message: string) => void): void {
  const known = KEYS.get(key);
  if (known) return void known.check?.({ [key]: value }, key);
  const suggestion = didYouMean(key, KEYS.keys());
  if (key.startsWith(HADOOP_PREFIX) || !(suggestion || /^(spark|kindling)\./.test(key))) return;
  warn(`Kindling does not use the configuration key "${key}".${suggestion}`);
}
