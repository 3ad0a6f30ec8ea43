// Random expressions, from templates in which {type} stands for another expression and <a,b> for one of some words.
import { TYPES } from "./tables.js";

const lines = (text) => text.trim().split(/\s*\n\s*| ; /);

/** Templates that start with ! may raise an error in ANSI mode. */
const TEMPLATES = {
  small: lines(
    `try_cast({number} AS TINYINT) ; !{small} <+,-,*> {small} ; !CAST({number} AS TINYINT) ; {small} <&,|,^> {small}`,
  ),
  int: lines(`
    !{int} <+,-,*,%> {int} ; !{int} + {small} ; !-{int} ; !abs({int}) ; !pmod({int}, {int}) ; !CAST({scalar} AS INT)
    try_<add,subtract,multiply,mod>({int}, {int}) ; try_cast({scalar} AS INT) ; {int} <&,|,^> {int} ; shift<left,right>({int}, {small})
    length({string}) ; instr({string}, {string}) ; ascii({string}) ; hash({any}) ; array_size({array}) ; array_<min,max>({array})
    <year,month,day,dayofweek,weekofyear,quarter,dayofyear>({date}) ; <hour,minute,second>({timestamp}) ; datediff({date}, {date})
    get({array}, {small}) ; !{array}[{small}] ; !round({int}, -1)`),
  long: lines(`
    !{long} <+,-,*,%,div> {long} ; !{long} <+,*> {int} ; !{int} div {small} ; !CAST({scalar} AS BIGINT) ; !-{long} ; {long} <&,|,^> {long}
    try_<add,subtract,multiply,mod>({long}, {long}) ; try_cast({scalar} AS BIGINT) ; ~{long} ; !<floor,ceil>({double})
    unix_<seconds,micros>({timestamp}) ; xxhash64({any}) ; timestampdiff(<DAY,MONTH,HOUR>, {timestamp}, {timestamp})`),
  double: lines(`
    {double} <+,-,*> {number} ; !{double} </,%> {number} ; !{long} / {int} ; try_divide({double}, {number}) ; -{double} ; abs({double})
    <sqrt,signum,rint>({number}) ; <round,bround>({double}, <0,1,-1,3>) ; CAST({number} AS <DOUBLE,FLOAT>) + 0D ; try_cast({string} AS DOUBLE)
    nanvl({double}, {double}) ; months_between({date}, {timestamp}) ; !{string} * {double}`),
  decimal: lines(`
    !{decimal} <+,-,*,/,%> {decimal} ; !{exact} <+,*,/> {decimal} ; try_<add,multiply,divide>({decimal}, {exact}) ; -{decimal} ; abs({decimal})
    <round,bround,floor,ceil>({decimal}, <0,1,2,-1>) ; !CAST({scalar} AS DECIMAL(<10,20,38>, <0,2,9>)) ; try_cast({scalar} AS DECIMAL(<10,20,38>, <0,2,9>))`),
  string: lines(`
    CAST({printable} AS STRING) ; {string} || {string} ; <upper,lower,trim,reverse,initcap>({string}) ; substring({string}, {small}, {small})
    concat_ws('-', {string}, {int}) ; replace({string}, {string}, {string}) ; <lpad,rpad>({string}, {small}, {string}) ; hex({long})
    date_format({timestamp}, '<yyyy-MM-dd,HH:mm:ss.SSS,E d MMM yy>') ; regexp_replace({string}, '[a-c1]', '_') ; array_join({array}, ',')`),
  boolean: lines(`
    {same} OP {same} ; {same} OP {same} ; {same} OP {same} ; {number} OP {number} ; {date} OP {timestamp} ; !{string} OP {number}
    {boolean} <AND,OR> {boolean} ; {boolean} <AND,OR> {boolean} ; NOT {boolean} ; {any} IS <NULL,NOT NULL> ; {boolean} IS <TRUE,NOT FALSE>
    {same} <IN,NOT IN> ({same}, {same}) ; {int} <IN,NOT IN> (0, 1, 2, 7, 100, <-3,NULL>) ; {same} <BETWEEN,NOT BETWEEN> {same} AND {same}
    {same} IS <DISTINCT,NOT DISTINCT> FROM {same} ; {string} LIKE '<a%,_,%7%>' ; <startswith,contains>({string}, {string}) ; isnan({double})
    try_cast({scalar} AS BOOLEAN) ; array_contains({array}, {int}) ; exists({array}, v -> v > {small})`),
  date: lines(`
    date_<add,sub>({date}, {small}) ; add_months({date}, {small}) ; last_day({date}) ; trunc({date}, '<YEAR,MONTH,WEEK>')
    CAST({timestamp} AS DATE) ; try_cast({string} AS DATE) ; !CAST({string} AS DATE) ; {date} <+,-> INTERVAL <1,13> <MONTH,DAY>`),
  timestamp: lines(`
    CAST({date} AS TIMESTAMP) ; {timestamp} <+,-> INTERVAL <1,25> <MONTH,DAY,HOUR,SECOND> ; date_trunc('<YEAR,WEEK,DAY,HOUR>', {timestamp})
    timestamp_seconds({int}) ; <from,to>_utc_timestamp({timestamp}, '<Asia/Tokyo,Europe/Paris>') ; try_cast({string} AS TIMESTAMP)`),
  array: lines(`
    array({int}, {int}) ; <sort_array,array_distinct,reverse>({array}) ; <concat,array_union,array_except>({array}, {array})
    transform({array}, v -> v & {int}) ; filter({array}, v -> v != {small})`),
};

const FOR_ANY_TYPE = lines(`
  CASE WHEN {boolean} THEN {own} WHEN {boolean} THEN {own} END ; if({boolean}, {own}, {own}) ; coalesce({own}, {own})
  nullif({own}, {own}) ; <greatest,least>({own}, {own}) ; CASE {same} WHEN {same} THEN {own} ELSE {own} END`);

const EXACT = ["small", "int", "long", "decimal"];
export const ALL_TYPES = Object.keys(TYPES);
const GROUPS = {
  exact: EXACT,
  number: [...EXACT, "double"],
  scalar: [...EXACT, "double", "string", "boolean"],
  // Before version 19, Java prints some doubles with a digit too many.
  printable: ALL_TYPES.filter((type) => type !== "double"),
  any: ALL_TYPES,
};
const COMPARISONS = ["=", "=", "!=", "<", "<=", ">", ">=", "<=>"];

/** Replaces each <a,b> with one of its words. */
export function chooseWords(dice, template) {
  return template.replace(/<([^<>{}]*,[^<>{}]*)>/g, (_, words) => dice.pick(words.split(",")));
}

/** An expression over the tables named in `scope.tables`. Unless `scope.mayFail`, it raises no error for any row. */
export function expression(dice, scope, wanted, depth) {
  const type = wanted in GROUPS ? dice.pick(GROUPS[wanted]) : wanted;
  if (depth === 0 || dice.percent(12)) {
    const { sql, column, values } = TYPES[type];
    if (dice.percent(75)) return `${dice.pick(scope.tables)}.${column}`;
    return dice.percent(10) ? `CAST(NULL AS ${sql})` : `(${dice.pick(values)})`;
  }
  const allowed = TEMPLATES[type].filter((template) => scope.mayFail || template[0] !== "!");
  const template = dice.pick(dice.percent(18) ? FOR_ANY_TYPE : allowed).replace(/^!/, "");
  const named = { own: type, same: dice.pick(ALL_TYPES) };
  const filled = chooseWords(dice, template)
    .replace(" OP ", ` ${dice.pick(COMPARISONS)} `)
    .replace(/\{(\w+)\}/g, (_, name) => expression(dice, scope, named[name] ?? name, depth - 1));
  return `(${filled})`;
}
