"""Makes the mistake that its argument names."""

import logging
import sys

from pyspark.sql import SparkSession
from pyspark.sql import functions as sql


def price(order):
    raise ValueError(f"order {order} has no price")


def import_late(order):
    import pricing_rules

    return pricing_rules.price(order)


def go_on_after_catching():
    try:
        spark.read.parquet("/data/optional").show()
    except Exception:
        logging.getLogger("job").exception("Going on without the optional data")
    spark.range(3).count()


mistake = sys.argv[1]
if mistake == "missing-module":
    import pricing_rules  # noqa: F401

spark = SparkSession.builder.getOrCreate()
if mistake == "missing-path":
    spark.read.parquet("/data/orders").show()
elif mistake == "unknown-column":
    spark.range(3).select(sql.col("price")).show()
elif mistake == "udf":
    spark.range(1).select(sql.udf(price)("id")).show()
elif mistake == "rdd":
    spark.sparkContext.range(1, numSlices=1).map(price).collect()
elif mistake == "module-in-udf":
    spark.range(1).select(sql.udf(import_late)("id")).show()
elif mistake == "missing-class":
    spark.read.jdbc("jdbc:postgresql:orders", "orders", properties={"driver": "org.postgresql.Driver"})
elif mistake == "driver-heap":
    spark.range(0, 900, 1, 30).select(sql.expr("repeat(uuid(), 30000)")).collect()
elif mistake == "executor-heap":
    spark.range(1).select(sql.expr("hash(repeat(uuid(), 40000000))")).show()
elif mistake == "caught":
    go_on_after_catching()
    sys.exit(3)
elif mistake == "caught-then-failed":
    go_on_after_catching()
    try:
        {}["region"]
    except KeyError as missing:
        raise RuntimeError("the settings are incomplete") from missing
