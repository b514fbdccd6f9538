"""Usage: rank_duckdb.py STATIONS GLOB. Prints state,difference."""

import sys

import duckdb
from rank_sql import FIXED_WIDTH, RANK

stations, recordings = sys.argv[1:]
duckdb.sql("SET enable_progress_bar = false; SET preserve_insertion_order = false")
duckdb.read_csv(stations, all_varchar=True).select("usaf, wban, ctry, state").to_table("stations")
if recordings.endswith(".csv"):
    duckdb.read_csv(recordings, all_varchar=True, header=True, sep=",").select(
        "substr(station, 1, 6) AS usaf, substr(station, 7) AS wban, date AS day, substr(date, 6, 2) AS month,"
        "CAST(prcp AS DOUBLE) AS prcp, prcp_attributes AS flag"
    ).to_view("readings")
else:
    duckdb.read_csv(
        recordings, columns={"value": "VARCHAR"}, sep="|", quotechar="", header=False, auto_detect=False
    ).to_view("lines")
    duckdb.sql(FIXED_WIDTH).to_view("readings")
for state, difference in duckdb.sql(RANK).fetchall():
    print(f"{state},{difference}")
