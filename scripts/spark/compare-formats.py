"""Spark's half of compare-formats.js: reads Kindling's files, writes its own, and replaces the request with its findings."""

import glob
import json
import sys

import pyarrow as pa
import pyarrow.parquet as pq
from pyarrow import orc
from pyspark.sql import SparkSession


def read_orc(path):
    """To pyarrow, a TIMESTAMP has no zone and a TIMESTAMP_NTZ is an integer."""
    table = orc.read_table(path)
    types = {"timestamp": pa.timestamp("us", "UTC"), "timestamp_ntz": pa.timestamp("us")}
    return table.cast(pa.schema((field.name, types.get(field.name, field.type)) for field in table.schema))


ARROW_READERS = {"parquet": lambda path: pq.read_table(path, page_checksum_verification=True), "orc": read_orc}


def describe(frame, names):
    exact = [f"{'hex' if name == 'binary' else 'string'}(`{name}`) AS `{name}`" for name in names]
    rows = [json.dumps(row.asDict()) for row in frame.selectExpr(*exact).collect()]
    return sorted([frame.select(*names).schema.simpleString(), *rows])


def differences(actual, expected, names):
    got, wanted = describe(actual, names), describe(expected, names)
    return [] if got == wanted else [f"read {line}" for line in got] + [f"want {line}" for line in wanted]


def compare(spark, case):
    expected = spark.sql(case["query"])
    options = case.get("options", {})
    writer = expected.write.format(case["format"]).options(**options, **case.get("write", {}), **case.get("sparkWrite", {}))
    writer.partitionBy(*case.get("partitionBy", [])).save(case["theirs"])

    reader = spark.read.format(case["format"]).options(**options, **case.get("sparkRead", {}))
    if not case.get("selfDescribing"):
        reader = reader.schema(expected.schema)
    names = [name for name in expected.columns if name not in case.get("sparkCannotRead", [])]
    return differences(reader.load(case["ours"]), expected, names)


def compare_arrow(spark, case):
    """pyarrow reads Kindling's files and writes what it found as Parquet, for Spark to compare."""
    read = ARROW_READERS.get(case["format"])
    if not read:
        return None
    copy = case["ours"] + "-arrow.parquet"
    table = pa.concat_tables(read(path) for path in glob.glob(case["ours"] + "/part-*"))
    pq.write_table(table, copy, coerce_timestamps="us")
    expected = spark.sql(case["query"])
    return differences(spark.read.schema(expected.schema).parquet(copy), expected, expected.columns)


def compare_points(spark, folder):
    """Stays in the JVM, since vectors in Python need NumPy."""
    with open(f"{folder}/seed", "w", encoding="utf-8") as seed:
        seed.write("-1 2:.5 4:2\n")
    spark.read.format("libsvm").load(f"{folder}/seed").write.format("libsvm").save(f"{folder}/spark")
    got = spark.read.format("libsvm").load(f"{folder}/kindling")._jdf.head().toString()
    return [] if got == "[1.5,(3,[0,2],[0.25,3.0])]" else [f"read {got}"]


def main(path):
    with open(path, encoding="utf-8") as file:
        request = json.load(file)
    spark = (
        SparkSession.builder.master("local[2]")
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.sql.session.timeZone", request["timeZone"])
        .getOrCreate()
    )
    spark.sparkContext.setLogLevel("ERROR")
    found = {
        "cases": [compare(spark, case) for case in request["cases"]],
        "arrow": [compare_arrow(spark, case) for case in request["cases"]],
        "points": compare_points(spark, request["points"]),
    }
    spark.stop()
    with open(path, "w", encoding="utf-8") as file:
        json.dump(found, file)


main(sys.argv[1])
