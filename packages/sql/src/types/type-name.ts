import type { DataType, DayTimeIntervalType, YearMonthIntervalType } from "./data-type.js";

const SIMPLE_NAMES: Partial<Record<DataType["kind"], string>> = {
  null: "void",
  byte: "tinyint",
  short: "smallint",
  integer: "int",
  long: "bigint",
};

/** "day to second", or "month" when there is one field. */
export function intervalFields({ startField, endField }: YearMonthIntervalType | DayTimeIntervalType): string {
  return startField === endField ? startField : `${startField} to ${endField}`;
}

/** The short form, as `typeof` and `dtypes` give it: `array<struct<a:int>>`. */
export function simpleString(type: DataType): string {
  switch (type.kind) {
    case "decimal":
      return `decimal(${type.precision},${type.scale})`;
    case "year_month_interval":
    case "day_time_interval":
      return `interval ${intervalFields(type)}`;
    case "array":
      return `array<${simpleString(type.elementType)}>`;
    case "map":
      return `map<${simpleString(type.keyType)},${simpleString(type.valueType)}>`;
    case "struct":
      return `struct<${type.fields.map((field) => `${field.name}:${simpleString(field.dataType)}`).join(",")}>`;
    default:
      return SIMPLE_NAMES[type.kind] ?? type.kind;
  }
}

/** The form for SQL text and messages: `ARRAY<STRUCT<a: INT>>`. */
export function typeSql(type: DataType): string {
  switch (type.kind) {
    case "array":
      return `ARRAY<${typeSql(type.elementType)}>`;
    case "map":
      return `MAP<${typeSql(type.keyType)}, ${typeSql(type.valueType)}>`;
    case "struct": {
      const fields = type.fields.map(
        ({ name, dataType, nullable }) => `${quoteIfNeeded(name)}: ${typeSql(dataType)}${nullable ? "" : " NOT NULL"}`,
      );
      return `STRUCT<${fields.join(", ")}>`;
    }
    default:
      return simpleString(type).toUpperCase();
  }
}

/** The name in `printSchema` and a schema's JSON: `long`, `decimal(5,2)`, `array`. */
export function typeName(type: DataType): string {
  const hasParameters = "precision" in type || "startField" in type;
  return hasParameters || type.kind === "null" ? simpleString(type) : type.kind;
}

export function quoteIfNeeded(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : `\`${name.replaceAll("`", "``")}\``;
}
