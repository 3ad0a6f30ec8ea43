import { Packr, RESET_BUFFER_MODE } from "msgpackr";

const MAX_KEPT_BYTES = 2 ** 22;

const packr = new Packr({ useRecords: false, variableMapSize: true, useBigIntExtension: true });

/** Packs arrays, bytes and values that `isPackable` accepts, into bytes that own their buffer and can be transferred. */
export function pack(value: readonly unknown[]): Uint8Array {
  const bytes = new Uint8Array(packr.pack(value, RESET_BUFFER_MODE));
  // msgpackr would keep its grown buffer for good.
  if (bytes.length > MAX_KEPT_BYTES) packr.useBuffer(Buffer.allocUnsafeSlow(2 ** 16));
  return bytes;
}

/** Byte arrays in the result are Buffers that view `bytes`. */
export function unpack(bytes: Uint8Array): unknown[] {
  return packr.unpack(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)) as unknown[];
}

/** Whether text survives UTF-8: a lone surrogate does not, and decoders drop a leading byte-order mark. */
export function fitsUtf8(text: string): boolean {
  return (text as string & { isWellFormed(): boolean }).isWellFormed() && text.charCodeAt(0) !== 0xfeff;
}

/** Whether a value is a primitive that MessagePack gives back unchanged. */
export function isPackable(value: unknown): boolean {
  switch (typeof value) {
    case "string":
      return fitsUtf8(value);
    case "number":
      return !Object.is(value, -0);
    case "object":
      return value === null;
    case "function":
    case "symbol":
      return false;
    default:
      return true;
  }
}

const MAX_PLAIN_DEPTH = 32;

/** Whether MessagePack gives a tree of arrays and objects back unchanged. The limit on depth also notices cycles. */
export function isPlainTree(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || value === null) return isPackable(value);
  if (depth === MAX_PLAIN_DEPTH) return false;
  if (Array.isArray(value)) {
    if (value.constructor !== Array) return false;
    for (let i = 0; i < value.length; i++) if (!isPlainTree(value[i], depth + 1)) return false;
    return true;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return false;
  for (const key in value) {
    if (key === "__proto__" || key === "constructor" || !fitsUtf8(key)) return false;
    if (!isPlainTree(value[key as keyof object], depth + 1)) return false;
  }
  return true;
}

export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

/** A copy of the bytes in a buffer of their own, which is aligned for any typed array. */
export function ownBuffer(bytes: Uint8Array): ArrayBuffer {
  return new Uint8Array(bytes).buffer;
}
