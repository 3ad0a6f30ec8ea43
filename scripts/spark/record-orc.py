"""Writes the files in test/sources/orc-files with Spark, in Los Angeles, and with pyarrow."""

import shutil
import tempfile
from pathlib import Path

import pyarrow as pa
from pyarrow import orc
from pyspark.sql import SparkSession

FOLDER = Path(__file__).resolve().parents[2] / "test" / "sources" / "orc-files"

QUERIES = {
    "spark-times": """
        SELECT CAST(text AS TIMESTAMP) t, CAST(text AS DATE) d, CAST(text AS TIMESTAMP_NTZ) n
        FROM VALUES ('1000-01-01 00:00:00.25'), ('1582-10-04 12:00:00'), ('1850-06-01 12:00:00'),
          ('1969-12-31 15:59:58.5'), ('2024-01-15 08:00:00.000001'), ('2024-07-15 08:00:00') AS v(text)""",
    # Outliers are what makes Java's writer choose patched runs, and primes make runs of differences.
    "spark-runs": """
        SELECT id, IF(id % 97 = 5, id * 1000003, id * 7 % 13 - 6) patched,
          IF(id % 97 = 5, 4000000000000000000 + id, id * 7 % 13) wide, -id * id falling,
          9007199254740000 + id * id rising, id DIV 5 repeats, IF(id % 3 = 0, NULL, id * 7919 % 1000 * 100003) packed
        FROM range(3000)""",
}

spark = SparkSession.builder.master("local[1]").config("spark.ui.enabled", False)
spark = spark.config("spark.driver.extraJavaOptions", "-Duser.timezone=America/Los_Angeles").getOrCreate()
for name, query in QUERIES.items():
    with tempfile.TemporaryDirectory() as folder:
        spark.sql(query).coalesce(1).write.mode("overwrite").orc(folder)
        shutil.copy(next(Path(folder).glob("*.orc")), FOLDER / f"{name}.orc")
spark.stop()

micros = [1_500_000, -500_000, -1_500_000]
union = pa.UnionArray.from_sparse(pa.array([0, 1, 0], pa.int8()), [pa.array([1, 2, 3]), pa.array(["a", "b", "c"])])
columns = {"either": union, "instant": pa.array(micros, pa.timestamp("us", "UTC")), "clock": pa.array(micros, pa.timestamp("us"))}
orc.write_table(pa.table(columns), FOLDER / "arrow-union.orc")
