import { createHmac } from "node:crypto";
import { crc32 } from "node:zlib";

/**
 * A CRC finds damage, but anybody can make one fit. Decoding records may load modules, so a file that others can write
 * to has a key, and its checksums are 48 bits of an HMAC: each guess at one costs a failed task.
 */
export function checksumOf(bytes: Uint8Array, key: string | undefined): number {
  return key === undefined ? crc32(bytes) : createHmac("sha256", key).update(bytes).digest().readUIntLE(0, 6);
}
