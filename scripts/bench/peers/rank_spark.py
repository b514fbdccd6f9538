"""Usage: rank_spark.py STATIONS GLOB. Prints state,difference."""

import sys

from pyspark.sql import SparkSession
from rank_sql import FIXED_WIDTH, RANK

stations, recordings = sys.argv[1:]
spark = (
    SparkSession.builder.master("local[*]")
    .config("spark.driver.memory", "4g")
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.driver.bindAddress", "127.0.0.1")
    .config("spark.ui.enabled", "false")
    .config("spark.ui.showConsoleProgress", "false")
    .config("spark.sql.shuffle.partitions", "8")
    .getOrCreate()
)
spark.read.csv(stations, header=True).select("usaf", "wban", "ctry", "state").cache().createTempView("stations")
spark.read.text(recordings).createTempView("lines")
spark.sql(FIXED_WIDTH).createTempView("readings")
for state, difference in spark.sql(RANK).collect():
    print(f"{state},{difference}")
