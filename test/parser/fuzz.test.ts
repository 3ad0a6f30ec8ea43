import { readFileSync } from "node:fs";
import fc from "fast-check";
import { KindlingError } from "kindling";
import { expect, test } from "vitest";
import { useSpark } from "../support/session.js";

const spark = useSpark();
const statements = ["select", "group-by", "joins-and-subqueries", "window-clauses"].flatMap((name) =>
  readFileSync(new URL(`../sql/cases/${name}.sql`, import.meta.url), "utf8").split(/;\n+/),
);
for (const view of statements.filter((text) => /^CREATE TEMP VIEW (emp|dept|n) /.test(text))) {
  spark.sql(view.replace("CREATE", "CREATE OR REPLACE"));
}

const queries = statements.filter((text) => /^(SELECT|WITH) /.test(text)).map((text) => text.match(/'[^']*'|\w+|\S/g)!);
const vocabulary = [...new Set(queries.flat()), ..."`\"'\\?:$#[]~\0", "::", "->", "/*", "--", "__proto__", "__k0"];

/** A real query in which a few tokens are dropped, added or replaced. */
const mutated = fc
  .tuple(
    fc.constantFrom(...queries),
    fc.array(fc.tuple(fc.nat(999), fc.nat(2), fc.subarray(vocabulary, { maxLength: 1 })), {
      minLength: 1,
      maxLength: 3,
    }),
  )
  .map(([query, edits]) =>
    edits
      .reduce((tokens, [at, drop, add]) => tokens.toSpliced(at % (tokens.length + 1), drop, ...add), query)
      .join(" "),
  );

test.each([
  ["spark", 5000],
  ["postgresql", 700],
  ["mysql", 700],
] as const)("damaged %s text is analyzed or refused with a clear error", (dialect, numRuns) => {
  const outcomes = new Set<string>();
  const check = (text: string) => {
    try {
      spark.sql(text, {}, { dialect });
      outcomes.add("accepted");
    } catch (error) {
      if (!(error instanceof KindlingError) || error.code === "INTERNAL_ERROR") throw error;
      expect(error.message).not.toMatch(/undefined|\[object|__k[1-9]/);
      outcomes.add(error.code);
    }
  };
  fc.assert(fc.property(fc.oneof({ arbitrary: mutated, weight: 9 }, fc.string({ unit: "binary" })), check), {
    numRuns,
  });
  expect([...outcomes]).toEqual(
    expect.arrayContaining(["accepted", "PARSE_SYNTAX_ERROR", "UNRESOLVED_COLUMN.WITH_SUGGESTION"]),
  );
});
