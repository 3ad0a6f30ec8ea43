const list = (text) => text.split(" | ");

/** For each type: its name in SQL, its column, and the values that columns and literals take. */
export const TYPES = {
  small: { sql: "TINYINT", column: "k", values: list("0Y | 1Y | 2Y | 3Y | -1Y | 1Y | 2Y") },
  int: { sql: "INT", column: "i", values: list("0 | 1 | 2 | -3 | 7 | 100 | 65536 | 2147483647 | -2147483648") },
  long: {
    sql: "BIGINT",
    column: "l",
    values: list("0L | 1L | -2L | 7L | 4294967296L | 9007199254740993L | -9007199254740991L | 9223372036854775807L"),
  },
  double: {
    sql: "DOUBLE",
    column: "d",
    values: list("0D | -0.0D | 1D | -2.5D | 0.1D | 1e10 | 1.5e-7 | double('NaN') | double('inf') | double('-inf')"),
  },
  decimal: { sql: "DECIMAL(12,3)", column: "m", values: list("0.0 | 1.0 | -2.5 | 0.005 | 7.125 | 999999999.999") },
  string: {
    sql: "STRING",
    column: "s",
    values: list("'' | 'a' | 'A' | 'ab c' | ' 7 ' | '1' | '-2.5' | 'true' | '2024-02-29' | 'é😀' | 'ｚ' | 'a%'"),
  },
  boolean: { sql: "BOOLEAN", column: "b", values: list("true | false") },
  date: {
    sql: "DATE",
    column: "dt",
    values: list("1970-01-01 | 1969-12-31 | 2024-02-29 | 2023-03-12 | 2021-01-03 | 1900-01-31").map(
      (d) => `DATE '${d}'`,
    ),
  },
  timestamp: {
    sql: "TIMESTAMP",
    column: "ts",
    values: list("1970-01-01 00:00:00 | 1969-12-31 23:59:59.999999 | 2023-11-05 08:30:00 | 2300-02-28 12:00:00.5").map(
      (time) => `TIMESTAMP '${time}Z'`,
    ),
  },
  array: {
    sql: "ARRAY<INT>",
    column: "a",
    values: list("array(1) | array(2, 1, 2) | array(NULL, 3) | slice(array(1), 1, 0)"),
  },
};

export const TABLES = ["t1", "t2", "t3"];

/** Each table has a unique `id`, and a column of every type. */
export function createTables(dice) {
  const types = Object.values(TYPES);
  const cell = ({ sql, values }) => `CAST(${dice.percent(18) ? "NULL" : dice.pick(values)} AS ${sql})`;
  return TABLES.map((name, position) => {
    const rows = dice.several(9 - 3 * position, 12 - 3 * position, (id) => `(${id}, ${types.map(cell).join(", ")})`);
    const columns = types.map(({ column }) => column).join(", ");
    return `CREATE TEMP VIEW ${name} AS SELECT * FROM VALUES ${rows.join(", ")} AS ${name}(id, ${columns})`;
  });
}
