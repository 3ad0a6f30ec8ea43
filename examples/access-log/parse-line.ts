import { Row } from "kindling";

const COMBINED = /^(\S+) \S+ \S+ \[([^\]]+)\] "(\S+) (\S+)[^"]*" (\d{3}) (\d+|-) "(?:[^"\\]|\\.)*" "(?:[^"\\]|\\.)*"$/;

export const REQUEST_SCHEMA = "client STRING, time STRING, method STRING, path STRING, status INT, bytes BIGINT";

/** A line of Apache's combined log format, or undefined if the line is not one. */
export function parseLine(line: string): Row | undefined {
  const match = COMBINED.exec(line);
  if (!match) return undefined;
  const [, client, time, method, path, status, bytes] = match;
  return Row(client, time, method, path, Number(status), bytes === "-" ? null : Number(bytes));
}
