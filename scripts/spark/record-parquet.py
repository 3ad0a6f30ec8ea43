"""Records what other engines make of Parquet. Run from the repository's root, with PySpark and pyarrow installed.

It writes the files in test/sources/parquet-files, and test/public/parquet-answers.json: for each public file, Spark's
schema and a digest of the rows that pyarrow reads.
"""

import datetime
import decimal
import glob
import hashlib
import json
import os
import shutil
import struct
import tempfile
import uuid

import pyarrow as pa
import pyarrow.parquet as pq
from pyspark.sql import SparkSession

FILES = "test/sources/parquet-files"
PUBLIC = os.environ.get("KINDLING_PUBLIC_DATA", "../shared/data")


def write_arrow_files():
    def column(value, kind):
        return pa.array([None if i % 7 == 3 else value(i) for i in range(200)], kind)

    table = pa.table(
        {
            "flag": column(lambda i: i % 3 == 0, pa.bool_()),
            "int": column(lambda i: (i * 2654435761) % 2**32 - 2**31, pa.int32()),
            "long": column(lambda i: (i**9 * 31) % 2**64 - 2**63, pa.int64()),
            "double": column(lambda i: i / 4, pa.float64()),
            "text": column(lambda i: f"é-{i // 5}", pa.string()),
            "price": column(lambda i: decimal.Decimal(i - 100) / 4, pa.decimal128(22, 2)),
            "list": column(lambda i: list(range(i % 4)), pa.list_(pa.int32())),
        }
    )
    small = {"data_page_size": 300, "write_batch_size": 45, "row_group_size": 150, "store_schema": False}
    delta = dict.fromkeys(["int", "long"], "DELTA_BINARY_PACKED") | dict.fromkeys(["text", "price"], "DELTA_BYTE_ARRAY")
    split = dict.fromkeys(["int", "long", "double", "price"], "BYTE_STREAM_SPLIT") | {"text": "DELTA_LENGTH_BYTE_ARRAY"}
    for name, options in {
        "dictionary": {"compression": "none", "dictionary_pagesize_limit": 400},
        "delta": {"compression": "none", "use_dictionary": False, "column_encoding": delta, "data_page_version": "2.0"},
        "split": {"compression": "brotli", "use_dictionary": False, "column_encoding": split},
        "v2": {"compression": "lz4", "data_page_version": "2.0", "write_page_checksum": True},
    }.items():
        pq.write_table(table, f"{FILES}/arrow-{name}.parquet", **small, **options)

    types = {f"u{bits}": pa.array([2**bits - 1, 1], f"uint{bits}") for bits in (8, 16, 32, 64)}
    types |= {
        "ms": pa.array([-1, 1_700_000_000_123], pa.timestamp("ms", "UTC")),
        "ns": pa.array([-1, 2**63 - 1], pa.timestamp("ns", "UTC")),
        "local": pa.array([1, None], pa.timestamp("us")),
        "time": pa.array([1500, 86_399_000], pa.time32("ms")),
        "half": pa.array([0xC100, 0x0001], pa.uint16()).view(pa.float16()),
        "id": pa.array([uuid.UUID(int=2**128 - 2).bytes, None], pa.uuid()),
        "nothing": pa.nulls(2),
    }
    pq.write_table(pa.table(types), f"{FILES}/arrow-types.parquet", store_schema=False)


def write_spark_files(spark):
    query = """
        SELECT date'1000-03-01' day, timestamp'1001-01-01 01:02:03.123456' old, timestamp'1850-07-01 12:00:00' local,
          array(1, 2) dense, array(array('a'), null, array()) sparse, array(named_struct('x', 1)) points,
          map('k', array(1.5BD)) prices, interval '1-2' year to month months"""
    session = spark.newSession()
    session.conf.set("spark.sql.session.timeZone", "America/Los_Angeles")
    session.conf.set("spark.sql.parquet.writeLegacyFormat", "true")
    for kind in ("datetime", "int96"):
        session.conf.set(f"spark.sql.parquet.{kind}RebaseModeInWrite", "LEGACY")
    for name, timestamps in {"int96": "INT96", "micros": "TIMESTAMP_MICROS"}.items():
        session.conf.set("spark.sql.parquet.outputTimestampType", timestamps)
        with tempfile.TemporaryDirectory() as folder:
            session.sql(query).coalesce(1).write.parquet(folder, mode="overwrite")
            shutil.copy(glob.glob(f"{folder}/*.parquet")[0], f"{FILES}/spark-legacy-{name}.parquet")


def canonical(value):
    """The same form as in test/public/parquet.test.ts."""
    if isinstance(value, (dict, list, tuple)):
        return [canonical(part) for part in (value.values() if isinstance(value, dict) else value)]
    if isinstance(value, datetime.datetime):
        return value.isoformat(timespec="milliseconds")[:23] + "Z"
    if isinstance(value, bytes):
        return value.hex()
    if value is None or isinstance(value, (bool, str)):
        return value
    exact = isinstance(value, decimal.Decimal) or (isinstance(value, int) and abs(value) >= 2**53)
    return str(value) if exact else struct.pack(">d", value).hex()


def record_public_answers(spark):
    answers = {}
    for path in sorted(glob.glob(f"{PUBLIC}/**/*.parquet", recursive=True)):
        if path.endswith("int96_from_spark.parquet"):
            continue  # pyarrow reads INT96 as nanoseconds, which do not reach its years.
        table = pq.read_table(path)
        as_in_spark = [field.with_type(pa.decimal128(20)) if field.type == pa.uint64() else field for field in table.schema]
        rows = table.cast(pa.schema(as_in_spark)).to_pylist()
        text = json.dumps(canonical(rows), ensure_ascii=False, separators=(",", ":"))
        schema = spark.read.parquet(os.path.abspath(path)).schema.simpleString()
        digest = hashlib.sha256(text.encode()).hexdigest()[:32]
        answers[os.path.relpath(path, PUBLIC)] = {"schema": schema, "rows": len(rows), "digest": digest}
    with open("test/public/parquet-answers.json", "w", encoding="utf-8") as file:
        file.write(json.dumps(answers, indent=2) + "\n")


def main(spark):
    os.makedirs(FILES, exist_ok=True)
    write_arrow_files()
    write_spark_files(spark)
    record_public_answers(spark)


if __name__ == "__main__":
    main(SparkSession.builder.master("local[1]").config("spark.driver.bindAddress", "127.0.0.1").getOrCreate())
