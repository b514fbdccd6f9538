"""Usage: ghcn_polars.py STATIONS GLOB. Prints state,difference by the standard method."""

import sys

import polars as pl
from polars import col

stations_path, recordings = sys.argv[1:]
line = col("line").str
stations = (
    pl.scan_csv(stations_path, has_header=False, separator="|", quote_char=None, schema={"line": pl.String})
    .select(id=line.slice(0, 11), state=line.slice(38, 2))
    .filter(col("id").str.starts_with("US"))
)
schema = {"id": pl.String, "date": pl.Int32, "element": pl.String, "value": pl.Int32}
schema |= dict.fromkeys(["m_flag", "q_flag", "s_flag", "time"], pl.String)
ranking = (
    pl.scan_csv(recordings, has_header=False, quote_char=None, schema=schema)
    .filter(col("element") == "PRCP", col("q_flag").is_null())
    .group_by("id", month=col("date") // 100 % 100)
    .agg(tenths=col("value").cast(pl.Int64).sum(), n=pl.len())
    .join(stations, on="id")
    .group_by("state", "month")
    .agg(inches=col("tenths").sum() / 254 / col("n").sum())
    .group_by("state")
    .agg(difference=col("inches").max() - col("inches").min())
    .sort("difference", "state")
)
print(ranking.collect(engine="streaming").write_csv(include_header=False), end="")
