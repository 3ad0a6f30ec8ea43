// Random queries whose answers SQL fixes: no LIMIT without a total order, no sums that depend on their order, and no
// expression that can fail where an optimizer is free to skip it.
import { ALL_TYPES, chooseWords, expression } from "./expressions.js";
import { TABLES, TYPES } from "./tables.js";

const ORDERABLE = ALL_TYPES.filter((type) => type !== "double");

const AGGREGATES = [
  "count(*)",
  "count({any})",
  "count_if({boolean})",
  "<sum,avg>({small})",
  "<sum,avg>({int})",
  "<sum,avg>(x.m)",
  "try_sum(x.l & 9007199254740995)",
  "<min,max>({key})",
  "<bool_and,bool_or>({boolean})",
  "<bit_or,bit_xor>({long})",
];
const GROUP_AGGREGATES = [
  ...AGGREGATES,
  "count(DISTINCT {any})",
  "sum(DISTINCT {int})",
  "count({any}) FILTER (WHERE {boolean})",
  "sort_array(<collect_list,collect_set>({key}))",
  "round(<var_samp,stddev_pop,median>(x.k), 6)",
  "max_by({key}, x.id)",
];
const RANKINGS = ["rank()", "dense_rank()", "percent_rank()", "cume_dist()"];
const BY_POSITION = ["row_number()", "ntile(3)", "<lag,lead>({any}, <1,2>)"];
const ROW_FRAME =
  "ROWS BETWEEN <UNBOUNDED PRECEDING,2 PRECEDING,CURRENT ROW> AND <CURRENT ROW,1 FOLLOWING,UNBOUNDED FOLLOWING>";
const DIRECTION = "<ASC,DESC> NULLS <FIRST,LAST>";

class QueryWriter {
  constructor(dice, isLegacy) {
    this.dice = dice;
    this.isLegacy = isLegacy;
  }

  /** Fills a template: {type} is an expression over `tables`, {key} one with a total order, and {table} a table. */
  fill(template, tables = ["x"], depth = 1) {
    const { dice } = this;
    return chooseWords(dice, template).replace(/\{(\w+)\}/g, (_, type) => {
      if (type === "table") return dice.pick(TABLES);
      const scope = { tables, mayFail: this.isLegacy };
      return expression(dice, scope, type === "key" ? dice.pick(ORDERABLE) : type, dice.below(depth + 1));
    });
  }

  maybe(chance, template, tables) {
    return this.dice.percent(chance) ? ` ${this.fill(template, tables, 2)}` : "";
  }

  columns(least, most, template, tables) {
    return this.dice.several(least, most, (i) => `${this.fill(template(), tables, 2)} AS r${i}`).join(", ");
  }

  equality(left, right) {
    const [a, b] = this.dice.pick([...ALL_TYPES.map((type) => [type, type]), ["small", "int"], ["int", "decimal"]]);
    return `${left}.${TYPES[a].column} ${this.dice.percent(15) ? "<=>" : "="} ${right}.${TYPES[b].column}`;
  }

  expression() {
    return `SELECT x.id, ${expression(this.dice, { tables: ["x"], mayFail: true }, "any", 3)} AS r FROM t1 x`;
  }

  cast() {
    const target = this.dice.pick([
      ...Object.values(TYPES).map(({ sql }) => sql),
      "SMALLINT",
      "FLOAT",
      "TIMESTAMP_NTZ",
    ]);
    const source = this.fill(target === "STRING" ? "{printable}" : "{any}");
    return `SELECT x.id, ${this.dice.pick(["CAST", "TRY_CAST"])}(${source} AS ${target}) AS r FROM t1 x`;
  }

  filter() {
    return this.fill("SELECT x.id, {any} AS r FROM t1 x WHERE {boolean} <AND,OR> {boolean}", ["x"], 3);
  }

  join() {
    const { dice } = this;
    const tables = ["x"];
    let from = this.fill("{table} x");
    for (const name of dice.percent(35) ? ["y", "z"] : ["y"]) {
      const kind = dice.pick(["INNER", "LEFT", "RIGHT", "FULL", "LEFT SEMI", "LEFT ANTI"]);
      const both = [...tables, name];
      const key = dice.percent(80) ? this.equality(dice.pick(tables), name) : this.fill("{boolean}", both, 2);
      from += ` ${kind} JOIN ${dice.pick(TABLES)} ${name} ON ${key}${this.maybe(40, "AND {boolean}", both)}`;
      if (!/SEMI|ANTI/.test(kind)) tables.push(name);
    }
    const ids = tables.map((table) => `${table}.id`).join(", ");
    return `SELECT ${ids}, ${this.columns(1, 2, () => "{any}", tables)} FROM ${from}${this.maybe(50, "WHERE {boolean}", tables)}`;
  }

  aggregate() {
    const { dice } = this;
    const columns = [...new Set(dice.several(0, 2, () => `x.${TYPES[dice.pick(ALL_TYPES)].column}`))];
    const isPlain = dice.percent(75);
    const keys = isPlain && dice.percent(40) ? [...columns, this.fill("coalesce({key}, NULL)")] : columns;
    const grouping = isPlain ? "ALL" : `${dice.pick(["ROLLUP", "CUBE"])}(${keys.join(", ")})`;
    const outputs = [...keys.map((key, i) => `${key} AS g${i}`), this.columns(1, 3, () => dice.pick(GROUP_AGGREGATES))];
    const groupBy = keys.length > 0 ? ` GROUP BY ${grouping}` : "";
    return `SELECT ${outputs.join(", ")} FROM t1 x${this.maybe(40, "WHERE {boolean}")}${groupBy}${this.maybe(25, "HAVING count(x.id) > <0,1>")}`;
  }

  window() {
    const { dice } = this;
    const call = () => {
      const partition = dice.percent(65) ? "PARTITION BY {any} " : "";
      const order = `ORDER BY {any} ${DIRECTION}`;
      const [functions, clauses] = dice.pick([
        [RANKINGS, order],
        [BY_POSITION, `${order}, x.id`],
        [AGGREGATES, dice.pick(["", order])],
        [[...AGGREGATES, "<first,last>({any}, <true,false>)"], `${order}, x.id ${ROW_FRAME}`],
        [AGGREGATES, `ORDER BY x.k ${DIRECTION} RANGE BETWEEN <1,2> PRECEDING AND <CURRENT ROW,1 FOLLOWING>`],
      ]);
      return `${dice.pick(functions)} OVER (${partition}${clauses})`;
    };
    return `SELECT x.id, ${this.columns(1, 2, call)} FROM t1 x${this.maybe(25, "WHERE {boolean}")}`;
  }

  subquery() {
    const { dice } = this;
    const correlation = dice.percent(70) ? this.equality("y", "x") : dice.pick(["true", "y.id < x.id"]);
    const body = `FROM ${dice.pick(TABLES)} y WHERE ${correlation}${this.maybe(40, "AND {boolean}", ["y"])}`;
    const { column } = TYPES[dice.pick(ALL_TYPES)];
    const scalar = `(SELECT ${this.fill("<count,sum,min,max>({int})", ["y"])} ${body})`;
    const test = chooseWords(
      dice,
      dice.pick([`<EXISTS,NOT EXISTS> (SELECT 1 `, `x.${column} <IN,NOT IN> (SELECT y.${column} `]),
    );
    const condition = dice.percent(70) ? `${test}${body})` : `x.k <= ${scalar}`;
    if (dice.percent(25)) return `SELECT x.id, ${scalar} AS r FROM t1 x`;
    return `SELECT x.id FROM t1 x WHERE ${condition}${this.maybe(30, "<AND,OR> {boolean}")}`;
  }

  setOperation() {
    const { dice } = this;
    const types = dice.several(1, 2, () => dice.pick([...ORDERABLE, "exact"]));
    const branch = () =>
      this.fill(`SELECT ${types.map((type, i) => `{${type}} AS r${i}`).join(", ")} FROM {table} x`) +
      this.maybe(30, "WHERE {boolean}");
    const rest = dice.several(1, 2, () => `${this.fill("<UNION,INTERSECT,EXCEPT> <ALL,DISTINCT>")} ${branch()}`);
    return `${branch()} ${rest.join(" ")}`;
  }

  sort() {
    return this.fill(`SELECT x.id, {any} AS r FROM t1 x ORDER BY r ${DIRECTION}, x.id <LIMIT 4,LIMIT 3 OFFSET 2,>`);
  }
}

/** How many in twenty queries are of each kind. */
const SHARES = {
  expression: 7,
  cast: 2,
  filter: 1,
  join: 2,
  aggregate: 2,
  window: 2,
  subquery: 2,
  setOperation: 1,
  sort: 1,
};
const KINDS = Object.entries(SHARES).flatMap(([kind, share]) => Array(share).fill(kind));

export function randomQuery(dice, isLegacy) {
  return new QueryWriter(dice, isLegacy)[dice.pick(KINDS)]();
}
