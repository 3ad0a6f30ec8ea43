"""Records Spark's answers to the DataFrame programs in test/dataframe/programs.ts."""

import json
import operator
import re
from pathlib import Path
from unittest import mock

from pyspark.errors import PySparkException
from pyspark.sql import Column, SparkSession, Window
from pyspark.sql import functions as F

FOLDER = Path(__file__).resolve().parents[2] / "test" / "dataframe"

# Methods of Kindling's Column that are operators in Python.
OPERATORS = dict(
    plus="add", minus="sub", multiply="mul", divide="truediv", mod="mod", gt="gt", lt="lt", leq="le",
    equalTo="eq", notEqual="ne", and_="and_", or_="or_",
)


def as_python(program):
    program = re.sub(r'" as "\w+"', '"', program)
    program = re.sub(r"([{,]\s*)(\w+): ", r'\1"\2": ', program)
    program = re.sub(r"\(([\w, ]+)\) =>", r"lambda \1:", program)
    program = re.sub(r'\.drop\("all", ', '.drop("all", None, ', program)
    program = re.sub(r"(?<!F)\.col\(", ".__getitem__(", program)
    return "(" + re.sub(r"\.(and|or)\(", r".\1_(", program) + ")"


def answer(frame):
    lines = frame._jdf.showString(1000, 0, False).splitlines()[3:-1]
    rows = ["|".join(cell.rstrip() for cell in line[1:-1].split("|")) for line in lines]
    return {"columns": [" ".join(column) for column in frame.dtypes], "rows": rows}


def main():
    spark = SparkSession.builder.master("local[2]").config("spark.driver.bindAddress", "127.0.0.1").getOrCreate()
    source = (FOLDER / "programs.ts").read_text()
    scope = dict(spark=spark, F=F, Window=Window, true=True, false=False, null=None)
    for name, sql in re.findall(r"^  (\w+): `(.*?)`,$", source, re.M | re.S):
        scope[name] = spark.sql(sql.replace("\\`", "`"))
    lines = []
    for name, program in re.findall(r'^  "?([\w -]+)"?: \(\) =>(.*?),\n(?=  \S|\}\);)', source, re.M | re.S):
        try:
            result = answer(eval(as_python(program), scope))
            if not name.startswith("ordered"):
                result["rows"].sort()
        except PySparkException as error:
            result = {"error": error.getCondition()}
        lines.append(json.dumps({"name": name, **result}) + "\n")
    (FOLDER / "answers.jsonl").write_text("".join(lines))


METHODS = {method: lambda a, b, name=name: getattr(operator, name)(a, b) for method, name in OPERATORS.items()}
METHODS.update(startsWith=lambda a, b: a.startswith(b), endsWith=lambda a, b: a.endswith(b))
with mock.patch.multiple(Column, create=True, **METHODS):
    main()
