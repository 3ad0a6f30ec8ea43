/**
 * A record as a line of text. It is `String(record)`, except where that would give "[object Object]" and lose the
 * data: such a value is written as JSON.
 */
export function textOf(record: unknown): string {
  if (typeof record !== "object" || record === null) return String(record);
  const { toString } = record as { toString?: unknown };
  if (toString === Array.prototype.toString) return Array.from(record as unknown[], textOf).join(",");
  if (record instanceof Date && !Number.isNaN(record.getTime())) return record.toISOString();
  if (typeof toString === "function" && toString !== Object.prototype.toString) return String(record);
  return JSON.stringify(record, (_, value: unknown) => {
    if (typeof value === "bigint") return String(value);
    return value instanceof Map || value instanceof Set ? [...value] : value;
  });
}
