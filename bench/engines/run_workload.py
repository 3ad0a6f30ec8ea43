"""The Python engines' side of the harness. See run-workload.js."""

import json
import shutil
import sys
import time
from decimal import Decimal
from pathlib import Path

# These spend their time in Python, which has nothing to warm up, so a long first run is not repeated.
IN_PYTHON = {"wordCount", "main", "parquet", "sort", "join"}
LONG_SECONDS = 60
TPCH_TABLES = ["region", "nation", "supplier", "customer", "part", "partsupp", "orders", "lineitem"]

workload, workers, runs, out, *inputs = sys.argv[1:]


def run_workload(job):
    for _ in range(int(runs)):
        shutil.rmtree(out, ignore_errors=True)
        started = time.perf_counter()
        result = job()
        seconds = time.perf_counter() - started
        print("RUN", json.dumps({"seconds": seconds, **(result if isinstance(result, dict) else {})}), flush=True)
        if workload in IN_PYTHON and seconds >= LONG_SECONDS:
            break


def run_tpch(rows_of):
    answer, queries = [], {}
    for path in sorted(Path(inputs[1]).glob("*.sql")):
        started = time.perf_counter()
        rows = rows_of(path.read_text())
        queries[path.stem] = time.perf_counter() - started
        answer.append([len(rows), sum(float(v) for row in rows for v in row if isinstance(v, (int, float, Decimal)))])
    return {"answer": answer, "queries": queries}
