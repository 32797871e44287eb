"""Uses each kind of dependency on an executor, and prints what it found."""

import os
import sys

import pandas as pd
from module_file import double
from pyspark import SparkFiles
from pyspark.sql import SparkSession
from pyspark.sql import functions as sql
from zipped_package import triple


def on_executor(_):
    with open(SparkFiles.get("many rows.csv")) as rows, open(SparkFiles.get("unpacked/inner.txt")) as inner:
        return len(rows.readlines()), inner.read(), os.environ["SPARK_EXECUTOR_ID"]


def add_one(numbers: pd.Series) -> pd.Series:
    return numbers.map(double) + 1


spark = SparkSession.builder.getOrCreate()
numbers = spark.range(1, 4, numPartitions=1)
print("release:", spark.version)
print("arguments:", sys.argv[1:])
print("udf:", [row[0] for row in numbers.select(sql.udf(triple, "long")("id")).collect()])
print("pandas udf:", [row[0] for row in numbers.select(sql.pandas_udf(add_one, "long")("id")).collect()])
print("files:", spark.sparkContext.parallelize([0], 1).map(on_executor).first())
print("jar:", spark.sparkContext._jsc.sc().listJars().size())
print("authenticated:", spark.conf.get("spark.authenticate", "false"))
spark.stop()
