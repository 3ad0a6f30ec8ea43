import { baseOf } from "./built-ins.js";
import { Column } from "./column-format.js";
import { identityOf } from "./identities.js";
import { fitsUtf8, isPlainTree } from "./message-pack.js";
import { recordTypeHeader, recordTypeOf } from "./record-types.js";

/** Undefined when the values differ too much to be a column. */
type Encoded = unknown[] | undefined;

interface Place {
  /** Giving up at a small depth is also what notices cycles. */
  readonly depth: number;
  /** Lists within lists are not flattened: a cycle would multiply the values at each level. */
  readonly inList: boolean;
  readonly used: Set<string> | undefined;
}

const MAX_DEPTH = 6;
const MAX_TEXT = 2 ** 28;

/** Columns have a fixed cost, which so few records do not repay. */
const FEW = 16;

export function encodeColumns(records: readonly unknown[], used: Set<string> | undefined): Encoded {
  return (records.length < FEW ? plain(records) : undefined) ?? column(records, { depth: 0, inList: false, used });
}

function plain(values: readonly unknown[]): Encoded {
  const list = values.constructor === Array ? values : Array.from(values);
  return isPlainTree(list) ? [Column.Plain, list] : undefined;
}

function column(values: readonly unknown[], place: Place): Encoded {
  const first = values[0];
  let encoded: Encoded;
  if (typeof first === "number") encoded = numbers(values);
  else if (typeof first === "string") encoded = strings(values);
  else if (typeof first === "object" && first !== null && place.depth < MAX_DEPTH) {
    const prototype = Object.getPrototypeOf(first) as object | null;
    if (prototype && allInherit(values, prototype)) {
      return objects(values, prototype, { ...place, depth: place.depth + 1 }) ?? plain(values);
    }
  }
  return encoded ?? (values.includes(null) ? nullable(values, place) : plain(values));
}

function allInherit(values: readonly unknown[], prototype: object): values is readonly object[] {
  if (prototype === Array.prototype) {
    // Reading the constructor is several times quicker than asking for the prototype.
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!Array.isArray(value) || value.constructor !== Array) return false;
    }
    return true;
  }
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== prototype) return false;
  }
  return true;
}

/** Numbers are gathered here first, to learn how narrow they can be written. */
let gathered = new Float64Array(4096);

function gather(count: number): Float64Array {
  if (count <= gathered.length) return gathered;
  const larger = new Float64Array(count);
  if (count <= 2 ** 17) gathered = larger;
  return larger;
}

/** `bits` is the bitwise or of the values if all are 32-bit integers. */
function narrowest(values: Float64Array, count: number, bits: number | undefined): unknown[] {
  if (bits !== undefined && bits >>> 8 === 0) {
    const bytes = Buffer.allocUnsafe(count);
    for (let i = 0; i < count; i++) bytes[i] = values[i];
    return [Column.Bytes, bytes];
  }
  const bytes = Buffer.allocUnsafe(count * (bits === undefined ? 8 : 4));
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bits === undefined) for (let i = 0; i < count; i++) view.setFloat64(i * 8, values[i], true);
  else for (let i = 0; i < count; i++) view.setInt32(i * 4, values[i], true);
  return [bits === undefined ? Column.Doubles : Column.Integers, bytes];
}

function numbers(values: readonly unknown[]): Encoded {
  const all = gather(values.length);
  let bits = 0;
  let whole = true;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value !== "number") return undefined;
    if ((value | 0) !== value || (value === 0 && 1 / value < 0)) whole = false;
    bits |= value;
    all[i] = value;
  }
  return narrowest(all, values.length, whole ? bits : undefined);
}

function strings(values: readonly unknown[]): Encoded {
  const lengths = gather(values.length);
  let bits = 0;
  let text = "";
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value !== "string" || text.length + value.length > MAX_TEXT) return undefined;
    bits |= lengths[i] = value.length;
    text += value;
  }
  const encoding = !/[^\0-\xff]/.test(text) ? "latin1" : fitsUtf8(text) ? "utf8" : "utf16le";
  return [Column.Strings, narrowest(lengths, values.length, bits), encoding, Buffer.from(text, encoding)];
}

function nullable(values: readonly unknown[], place: Place): Encoded {
  const present = new Uint8Array(values.length);
  const rest: unknown[] = [];
  for (let i = 0; i < values.length; i++) {
    if (values[i] === null) continue;
    present[i] = 1;
    rest.push(values[i]);
  }
  return wrap([Column.Nullable, present], rest, place);
}

function wrap(head: unknown[], values: readonly unknown[], place: Place): Encoded {
  const inner = column(values, place);
  return inner && [...head, inner];
}

function objects(values: readonly object[], prototype: object, place: Place): Encoded {
  if (prototype === Array.prototype) return arrays(values as unknown[][], place);
  if (prototype === Object.prototype) return fields(values, null, place);
  if (prototype === Date.prototype) return [Column.Dates, numbers((values as Date[]).map((date) => date.getTime()))];
  const type = recordTypeOf(prototype);
  if (type) {
    const forms = values.map((value) => type.toPlain(value));
    return wrap([Column.RecordType, recordTypeHeader(type, values[0])], forms, place);
  }
  const identity = baseOf(prototype) === "Object" ? identityOf(prototype) : undefined;
  if (!identity || identity.privateFields) return undefined;
  place.used?.add(identity.id);
  return fields(values, identity.id, place);
}

function arrays(values: readonly unknown[][], place: Place): Encoded {
  const count = values.length;
  const width = values[0].length;
  let even = width <= Math.max(16, Math.min(4 * count, 1024));
  for (let i = 1; even && i < count; i++) even = values[i].length === width;
  if (!even) return place.inList ? undefined : lists(values, place);
  const encoded: unknown[] = [Column.Tuples, count];
  for (let position = 0; position < width; position++) {
    const items = new Array<unknown>(count);
    for (let i = 0; i < count; i++) items[i] = values[i][position];
    const inner = column(items, place);
    if (!inner) return undefined;
    encoded.push(inner);
  }
  return encoded;
}

function lists(values: readonly unknown[][], place: Place): Encoded {
  const items: unknown[] = [];
  for (const list of values) for (let i = 0; i < list.length; i++) items.push(list[i]);
  return wrap([Column.Lists, numbers(values.map((list) => list.length))], items, { ...place, inList: true });
}

function fields(values: readonly object[], classId: string | null, place: Place): Encoded {
  const keys = Object.keys(values[0]);
  if (keys.length > 1024) return undefined;
  const columns = keys.map(() => new Array<unknown>(values.length));
  for (let i = 0; i < values.length; i++) {
    const value = values[i] as Record<string, unknown>;
    const own = classId === null ? Object.keys(value) : Reflect.ownKeys(value);
    if (own.length !== keys.length) return undefined;
    for (let k = 0; k < keys.length; k++) {
      if (own[k] !== keys[k]) return undefined;
      columns[k][i] = value[keys[k]];
    }
  }
  const encoded: unknown[] = [Column.Objects, values.length, classId, JSON.stringify(keys)];
  for (const items of columns) {
    const inner = column(items, place);
    if (!inner) return undefined;
    encoded.push(inner);
  }
  return encoded;
}
