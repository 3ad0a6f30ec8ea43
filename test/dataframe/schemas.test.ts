import { ArrayType, DecimalType, IntegerType, LongType, MapType, StringType, StructField, StructType } from "kindling";
import { expect, test } from "vitest";
import { useSpark } from "../support/session.js";

const spark = useSpark();

const schema = new StructType([
  new StructField("id", LongType, false),
  StructField("a b", ArrayType(DecimalType(5, 2), false)),
  StructField("m", MapType(StringType, StructType().add("x", IntegerType))),
]);

test("a schema prints as Spark's does", () => {
  expect(schema.simpleString()).toBe("struct<id:bigint,a b:array<decimal(5,2)>,m:map<string,struct<x:int>>>");
  expect(schema.toDDL()).toBe("id BIGINT NOT NULL,`a b` ARRAY<DECIMAL(5,2)>,m MAP<STRING, STRUCT<x: INT>>");
  expect(schema.treeString()).toBe(`root
 |-- id: long (nullable = false)
 |-- a b: array (nullable = true)
 |    |-- element: decimal(5,2) (containsNull = false)
 |-- m: map (nullable = true)
 |    |-- key: string
 |    |-- value: struct (valueContainsNull = true)
 |    |    |-- x: integer (nullable = true)
`);
  expect(schema.treeString(1)).not.toContain("element");
  expect(StructType().add("n", "array<int>", false, { unit: "kg" }).json()).toBe(
    '{"type":"struct","fields":[{"name":"n","type":{"type":"array","elementType":"integer","containsNull":true},"nullable":false,"metadata":{"unit":"kg"}}]}',
  );
});

test("a schema comes back from JSON, DDL and a frame", async () => {
  expect(StructType.fromJson(schema.json())).toEqual(schema);
  expect(StructType.fromDDL(schema.toDDL()).simpleString()).toBe(schema.simpleString());
  const found = await spark.createDataFrame([], schema).schema();
  expect(found).toBeInstanceOf(StructType);
  expect([found.equals(schema), found.fieldNames(), found.get("id").dataType]).toEqual([
    true,
    ["id", "a b", "m"],
    LongType,
  ]);
});

test("a function can capture a schema", async () => {
  const names = spark.sparkContext
    .parallelize([0, 2])
    .map((i) => `${schema.fieldNames()[i]} ${schema.fields[i].dataType}`);
  expect(await names.collect()).toEqual(["id bigint", "m map<string,struct<x:int>>"]);
});

test.each([
  [() => StructField("a", undefined!), "INVALID_TYPE"],
  [() => StructType(["a"] as never), "INVALID_SCHEMA"],
  [() => StructType.fromJson("a INT"), "INVALID_JSON_DATA_TYPE"],
  [() => DecimalType(39), "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION"],
  [() => schema.get("di"), "FIELD_NOT_FOUND"],
])("bad types are refused (%#)", (make, code) => {
  expect(make).toThrow(expect.objectContaining({ code }));
});
