"""Writes the TPC-H queries and real Spark's answers as cases for replay.js: compare-tpch.py DATA QUERIES OUTPUT."""

import json
import os
import sys
from pathlib import Path

from pyspark.sql import SparkSession

data, queries, output = map(Path, sys.argv[1:])
os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
settings = {
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.host": "127.0.0.1",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.shuffle.partitions": "4",
}
session = (globals().get("spark") or SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()).newSession()
for table in data.glob("*.parquet"):
    session.read.parquet(str(table)).createOrReplaceTempView(table.stem)

cases = {}
for query in sorted(queries.glob("q*.sql")):
    frame = session.sql(query.read_text())
    names = [f"c{i}" for i in range(len(frame.columns))]
    cases[query.stem] = {
        "sql": query.read_text(),
        "ordered": True,
        "columns": [[field.name, field.dataType.simpleString()] for field in frame.schema.fields],
        "rows": [list(row) for row in frame.toDF(*names).selectExpr(*(f"string({name})" for name in names)).collect()],
    }
output.write_text(json.dumps(cases))
