// What recorded cases cannot cover: where Kindling departs from Spark on purpose, and what depends on its own tasks.
import { describe, expect, test } from "vitest";
import { useSpark } from "../support/session.js";

const spark = useSpark();

async function valueOf(expression: string, parameters: Record<string, unknown> = {}): Promise<unknown> {
  const [row] = await spark.sql(`SELECT ${expression}`, parameters).collect();
  return row[0];
}

describe("patterns", () => {
  test.each([
    ["\\p{InGreek}", "\\p{InGreek}"],
    ["\\Ga", "\\G"],
    ["\\X", "grapheme clusters"],
    ["\\N{DIGIT ONE}", "character name"],
    ["(?<=a++)b", "lookbehind"],
    ["(a)(?i)\\1", "back reference"],
    ["(".repeat(5000) + ")".repeat(5000), "nested"],
  ])("%# that cannot be translated is refused by name", async (pattern, named) => {
    await expect(valueOf("rlike('a', :pattern)", { pattern })).rejects.toMatchObject({
      code: "UNSUPPORTED_FEATURE.REGEXP",
      message: expect.stringContaining(named),
    });
  });

  test("LIKE does not backtrack", async () => {
    expect(await valueOf("repeat('a', 5000) LIKE concat(repeat('%a_', 50), 'b')")).toBe(false);
  });

  test("an empty match does not cut a character in two", async () => {
    expect(await valueOf("regexp_replace('😀a', '', '-')")).toBe("-😀-a-");
    expect(await valueOf("split('😀a', 'x*')")).toEqual(["😀", "a", ""]);
  });

  test("a replacement can name a group past the 99th", async () => {
    expect(await valueOf("regexp_replace(repeat('a', 100) || 'b', repeat('(a)', 100) || '(b)', '$101!')")).toBe("b!");
  });
});

test.each([
  ["format_string('%.2f on %s', 1.005, DATE '2024-02-29')", "1.01 on 2024-02-29"],
  ["sum(n) FROM VALUES (9223372036854775807), (1), (-9223372036854775807) t(n)", 1],
  ["mode(n) FROM VALUES (9), (4) t(n)", 4],
  ["to_csv(struct(' a '))", '" a "'],
  [`from_json('{"a": 1.50}', 'a STRING').a`, "1.50"],
  ["get_json_object(repeat('[', 100000), '$')", null],
])("%s", async (expression, expected) => {
  expect(await valueOf(expression)).toBe(expected);
});

test.each([
  ["format_string('%d', 'a')", "INVALID_PARAMETER_VALUE.FORMAT_STRING"],
  ["format_string('%s %s', 'a')", "INVALID_PARAMETER_VALUE.FORMAT_STRING"],
  ["format_string('%tY', 1L)", "INVALID_PARAMETER_VALUE.FORMAT_STRING"],
  ["format_number(1, '0.0.0')", "INVALID_PARAMETER_VALUE.NUMBER_PATTERN"],
  ["array_repeat(1, 2000000000)", "COLLECTION_SIZE_LIMIT_EXCEEDED.PARAMETER"],
  ["sequence(1, 5, -1)", "ILLEGAL_SEQUENCE_BOUNDARIES"],
  ["from_json('{}', '{broken')", "INVALID_SCHEMA.PARSE_ERROR"],
])("%s fails with %s", async (expression, code) => {
  await expect(valueOf(expression)).rejects.toMatchObject({ code });
});

test.each([500, 1000, 2000])("approx_count_distinct of %i values is within twice its error", async (count) => {
  const estimate = Number(await valueOf(`approx_count_distinct(id) FROM range(0, ${count}, 1, 3)`));
  expect(Math.abs(estimate / count - 1)).toBeLessThan(0.1);
});

test("percentile_approx keeps its bound when partitions are merged", async () => {
  const median = await valueOf("percentile_approx(id * 7919 % 200000, 0.5, 1000) FROM range(0, 200000, 1, 3)");
  expect(Math.abs(Number(median) - 100_000)).toBeLessThanOrEqual(200);
});

test("ids, UUIDs and initialization vectors differ between rows and partitions", async () => {
  const rows = await spark
    .sql(
      `SELECT spark_partition_id(), monotonically_increasing_id(), uuid(), hex(aes_encrypt('a', 'sixteen byte key'))
       FROM range(0, 4, 1, 2)`,
    )
    .collect();
  const column = (position: number): unknown[] => rows.map((row) => row[position]);
  expect(column(0)).toEqual([0, 0, 1, 1]);
  expect(column(1)).toEqual([0, 1, 2 ** 33, 2 ** 33 + 1]);
  expect(new Set([...column(2), ...column(3)]).size).toBe(8);
});
