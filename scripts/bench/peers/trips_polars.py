"""Usage: trips_polars.py TRIPS. Only reads the four columns: the floor for a tool that also has to place each trip."""

import sys

import polars as pl

print(pl.read_csv(sys.argv[1], columns=["pickup_time", "lat", "lon", "fare"], try_parse_dates=True).height)
