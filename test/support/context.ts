import { SparkContext } from "kindling";
import { afterAll } from "vitest";

/** A context for the tests of this file or `describe`. KINDLING_TEST_MASTER runs the same tests on a cluster. */
export function useContext(config: Record<string, string | number | boolean> = {}) {
  const sc = new SparkContext({ master: process.env.KINDLING_TEST_MASTER ?? "local[2]", config });
  afterAll(() => sc.stop());
  return sc;
}
