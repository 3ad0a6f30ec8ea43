import fc from "fast-check";
import { Decimal, functions as F } from "kindling";
import { expect, test } from "vitest";
import { runNode } from "../support/process.js";
import { useSpark } from "../support/session.js";

const spark = useSpark();

async function column(sql: string) {
  return (await spark.sql(sql).collect()).map((row) => row[0]);
}

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);

test.each([
  ["an IN list of 10,000", `id IN (${upTo(10_000).map((n) => 2 * n)})`, [true, false, true]],
  [
    "a CASE of 3,000 branches",
    `CASE ${upTo(3000)
      .map((n) => `WHEN id = ${2999 - n} THEN 'n${n}'`)
      .join(" ")} END`,
    ["n2999", "n2998", "n2997"],
  ],
  [
    "3,000 conditions joined by OR",
    upTo(3000)
      .map((n) => `id * ${n} = 2999`)
      .join(" OR "),
    [false, true, false],
  ],
  ["a sum of 500 terms", Array(500).fill("id").join(" + "), [0, 500, 1000]],
  ["40 nested nullifs", upTo(40).reduce((inner) => `nullif(${inner}, 1)`, "id"), [0, null, 2]],
])("%s compiles", async (_, expression, expected) => {
  expect(await column(`SELECT ${expression} AS v FROM range(3) ORDER BY id`)).toEqual(expected);
});

test("text in a literal is never code", async () => {
  const text = '"); throw 1; `${x}` \\ */ \u2028';
  const [row] = await spark
    .range(1)
    .select(F.when(F.col("id").equalTo(0), text))
    .collect();
  expect(row[0]).toBe(text);
});

test("BIGINT and DECIMAL arithmetic is exact on both sides of 2^53", async () => {
  const sizes = [0n, 2n ** 26n, 94906266n, 2n ** 52n, 2n ** 53n, 2n ** 62n];
  const near = fc
    .tuple(fc.constantFrom(...sizes), fc.bigInt(-3n, 3n), fc.constantFrom(1n, -1n))
    .map(([size, offset, sign]) => (size + offset) * sign);
  const pairs = fc.sample(fc.tuple(near, near), 2000);
  const rows = await spark
    .createDataFrame(
      pairs.map(([a, b]) => [a, b, new Decimal(a, 2), new Decimal(b, 0)]),
      "a BIGINT, b BIGINT, x DECIMAL(19,2), y DECIMAL(19,0)",
    )
    .selectExpr("try_add(a, b)", "try_multiply(a, b)", "try_mod(a, b)", "a & b", "a ^ b", "a < b", "x - y")
    .collect();
  const long = (n: bigint) => (BigInt.asIntN(64, n) !== n ? null : Number.isSafeInteger(Number(n)) ? Number(n) : n);
  expect(rows.map((row) => [...row])).toEqual(
    pairs.map(([a, b]) => [
      long(a + b),
      long(a * b),
      b === 0n ? null : long(a % b),
      long(a & b),
      long(a ^ b),
      a < b,
      new Decimal(a - 100n * b, 2),
    ]),
  );
});

test("all the tasks of a query read one time from the clock", async () => {
  expect(await column("SELECT count(DISTINCT current_timestamp()) FROM range(0, 40, 1, 40)")).toEqual([1]);
});

test.each([
  ["cast('12x' AS int)", "CAST_INVALID_INPUT", /'12x' is not a valid INT.*try_cast/],
  ["2147483647 + int(id + 1)", "ARITHMETIC_OVERFLOW", /2147483647 \+ 1 overflows.*try_add/],
  ["to_date('9 March', 'yyyy')", "CANNOT_PARSE_TIMESTAMP", /'9 March'.*'yyyy'/],
  ["sqroot(2)", "UNRESOLVED_ROUTINE", /Did you mean "sqrt"/],
])("the error of %s says what to do", async (expression, code, message) => {
  await expect(column(`SELECT ${expression} FROM range(1)`)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test("the session's time zone decides, and by default it is the process's", async () => {
  const script = `
    import { SparkSession } from "kindling";
    const spark = SparkSession.builder().master("local[1]").getOrCreate();
    const sql = "SELECT bigint(timestamp(concat('2023-07-01 02:30:0', id))) FROM range(1)";
    console.log((await spark.sql(sql).first())[0]);
    spark.conf.set("spark.sql.session.timeZone", "Asia/Shanghai");
    console.log((await spark.sql(sql).first())[0]);`;
  const { stdout } = await runNode(["--input-type=module", "--eval", script], { env: { TZ: "America/Los_Angeles" } });
  expect(stdout).toBe("1688203800\n1688149800\n");
});
