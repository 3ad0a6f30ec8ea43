import os

import duckdb
from run_workload import TPCH_TABLES, inputs, out, run_tpch, run_workload, workers, workload

COLUMNS = "{client: 'TEXT', user: 'TEXT', day: 'TEXT', time: 'TEXT', url: 'TEXT', status: 'INT', bytes: 'BIGINT'}"

db = duckdb.connect(config={"threads": int(workers), "preserve_insertion_order": False})
quoted = lambda text: "'" + text.replace("'", "''") + "'"
delimited = lambda by, columns=COLUMNS: f"read_csv({quoted(inputs[0])}, sep='{by}', header=false, auto_detect=false, columns={columns})"


def save(query):
    os.makedirs(out)
    db.execute(f"COPY ({query}) TO {quoted(out + '/part-0')} (FORMAT csv, HEADER false)")


def tpch():
    for table in TPCH_TABLES:
        db.execute(f"CREATE OR REPLACE VIEW {table} AS FROM read_parquet({quoted(f'{inputs[0]}/{table}.parquet')})")
    return run_tpch(lambda text: db.execute(text).fetchall())


totals_by_url = lambda table: save(f"SELECT url, count(*), sum(bytes) FROM {table} GROUP BY url")
words = "SELECT unnest(string_split(line, ' ')) AS word FROM " + delimited("|", "{line: 'TEXT'}")

WORKLOADS = {
    "filter": lambda: save(f"SELECT client, url FROM {delimited(' ')} WHERE status = 404"),
    "wordCount": lambda: save(f"SELECT word, count(*) FROM ({words}) GROUP BY word"),
    "main": lambda: totals_by_url(delimited(" ")),
    "parquet": lambda: db.execute(f"COPY (FROM {delimited(' ')}) TO {quoted(out)} (FORMAT parquet, PARTITION_BY (day))"),
    "csv": lambda: totals_by_url(delimited(",")),
    "json": lambda: totals_by_url(f"read_json({quoted(inputs[0])}, format='newline_delimited', columns={COLUMNS})"),
    "tpch": tpch,
}

run_workload(WORKLOADS[workload])
