export { parseRedisAddress, type RedisAddress } from "./address.js";
export { ApplicationStore } from "./application-store.js";
export type { Broker } from "./broker.js";
export type * from "./messages.js";
export { clusterSecret, Seal } from "./seal.js";

// These two bring BullMQ and ioredis with them, which a local job never loads.
export const loadBroker = (): Promise<typeof import("./broker.js")> => import("./broker.js");
export const loadClusterExecutor = (): Promise<typeof import("./cluster-executor.js")> =>
  import("./cluster-executor.js");
