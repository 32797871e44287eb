"""Counts words, with a UDF from another module. Run it with:

bin/stoker submit --upload --follow --py-files examples/python/helpers.py examples/python/job.py
"""

from helpers import words
from pyspark.sql import SparkSession
from pyspark.sql import functions as sql

LINES = [
    "A stoker feeds the fire.",
    "The fire drives the engine, and the engine drives the ship.",
]


def main() -> None:
    spark = SparkSession.builder.getOrCreate()
    spark.sparkContext.setLogLevel("WARN")
    lines = spark.createDataFrame([(line,) for line in LINES], "line string")
    split = sql.udf(words, "array<string>")
    counts = lines.select(sql.explode(split("line")).alias("word")).groupBy("word").count()
    top = counts.orderBy(sql.desc("count"), "word").take(3)
    print("Most frequent words:", ", ".join(f"{word} ({count})" for word, count in top))
    spark.stop()


if __name__ == "__main__":
    main()
