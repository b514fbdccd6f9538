"""Usage: trips_polars.py TRIPS. Only reads the four columns: the floor for a tool that also has to place each trip."""

import sys

import polars as pl

trips = pl.scan_csv(sys.argv[1]).select(pl.col("pickup_time").str.to_datetime("%Y-%m-%d %H:%M:%S"), "lat", "lon", "fare")
print(trips.collect(engine="streaming").height)
