import { join } from "node:path";
import { expect, test } from "vitest";
import type { JobSummary, Operator, QuerySummary } from "../../packages/cli/src/ui/documents.js";
import { folderWith } from "../support/folders.js";
import { sessionWithUi } from "./ui.js";

test("a query has its text, its jobs, and the rows of each operator", async () => {
  const { spark, api } = await sessionWithUi();
  const sql = "SELECT id % 3, count(*) FROM range(1000) WHERE id % 10 < (SELECT max(id) FROM range(3)) GROUP BY 1";
  await spark.sql(sql).collect();
  const { queries, jobs } = await api("overview");
  const { query, plan } = await api(`queries/${queries[0].id}`);
  expect(query).toMatchObject({ sql, state: "succeeded" });
  expect(new Set(jobs.map(({ queryId }: JobSummary) => queryId))).toEqual(new Set([query.id]));
  expect(plan.map(({ name, rows }: Operator) => `${name} ${rows}`)).toEqual(
    expect.arrayContaining(["Scan 1000", "Filter 200", "HashAggregate 3", "Scan 3"]),
  );
});

test("every kind of action starts and ends a query", async () => {
  const { spark, api } = await sessionWithUi();
  const numbers = spark.range(10);
  await numbers.write.json(join(folderWith(), "out"));
  await numbers.tail(1);
  for await (const { id } of numbers) if (id === 1) break;
  await expect(numbers.selectExpr("1 / (id - 5)").collect()).rejects.toThrow();
  const { queries, jobs } = await api("overview");
  expect(queries.toReversed().map(({ name, state }: QuerySummary) => `${name.split(" at ")[0]} ${state}`)).toEqual([
    "write json succeeded",
    "tail succeeded",
    "toLocalIterator succeeded",
    "collect failed",
  ]);
  expect(queries[0].failure.code).toBe("DIVIDE_BY_ZERO");
  expect(jobs.at(-1)).toMatchObject({ queryId: queries.at(-1).id, work: { outputRecords: 10 } });
});

test("hides secrets in settings, SQL, plans and errors", async () => {
  const { sc, spark, api } = await sessionWithUi({
    "spark.hadoop.fs.s3a.secret.key": "hush-configured",
    "spark.hadoop.fs.s3a.access.key": "hush",
    "my.database": "postgresql://ann:hush/p@ss@db.example/shop",
  });
  const texts = [
    "hush-configured",
    "redis://:hush@cache.example:6379",
    "jdbc:postgresql://db.example/shop?user=ann&password=hush&ssl=true",
    "https://files.example/a?X-Amz-Signature=hush&sig=hush",
    '{"api_key": "hush hush"}',
    "Bearer hush.hush.hush.hush",
  ];
  await spark
    .sql(
      `SELECT ${texts.map((text) => `'${text}'`).join()} FROM VALUES ('a'), ('b') AS users(password)
       WHERE password = 'hush'`,
    )
    .collect();
  const failing = sc.parallelize([texts.join(" ")], 1).foreach((text) => Promise.reject(new Error(text)));
  await expect(failing).rejects.toThrow();
  const overview = await api("overview");
  const shown = JSON.stringify([overview, await api(`queries/${overview.queries[0].id}`), await api("stages/1")]);
  expect(shown.match(/.{30}hush/g)).toBeNull();
  expect(shown).toContain("user=ann&password=[hidden]&ssl=true");
  expect(overview.settings).toContainEqual(["my.database", "postgresql://ann:[hidden]@db.example/shop"]);
});
