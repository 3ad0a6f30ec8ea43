import type { SparkSession } from "kindling";
import { describe, expect, test } from "vitest";
import { captureWarnings, load, type ReadCase, rowsOf, splittingEvery, typesOf } from "./reading.js";

/** Runs each case on whole files, and on files cut every few bytes. */
export function testReading(spark: SparkSession, format: string, cases: Record<string, ReadCase>) {
  describe.each([2 ** 20, 8])("split every %i bytes", (bytes) => {
    test.each(Object.entries(cases))("%s", async (_, { content, options, types, rows, warning, error }) => {
      const warnings = captureWarnings();
      const frame = load(splittingEvery(spark, bytes), format, content, options);
      if (error) return expect(frame.collect()).rejects.toThrow(error);
      expect(await rowsOf(frame)).toEqual(rows);
      if (types !== undefined) expect(await typesOf(frame)).toBe(types);
      expect(warnings.join("")).toMatch(warning ?? /^$/);
    });
  });
}
