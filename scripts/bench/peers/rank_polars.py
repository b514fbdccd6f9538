"""Usage: rank_polars.py STATIONS GLOB. Prints state,difference."""

import sys

import polars as pl
from polars import col

stations_path, recordings = sys.argv[1:]
stations = pl.read_csv(stations_path, infer_schema=False, columns=["USAF", "WBAN", "CTRY", "STATE"])
stations = stations.rename(str.lower).unique().lazy()
tagged = stations.filter(col("ctry") == "US", col("state") != "").drop("ctry")
abroad = stations.filter(col("ctry") != "US", col("ctry") != "").select("usaf", "wban", abroad=True).unique()
by_usaf = (
    tagged.filter(col("usaf") != "999999")
    .group_by("usaf")
    .agg(agreed=col("state").first(), states=col("state").n_unique())
    .filter(col("states") == 1)
)

if recordings.endswith(".csv"):
    readings = pl.scan_csv(recordings, infer_schema=False).select(
        usaf=col("STATION").str.slice(0, 6),
        wban=col("STATION").str.slice(6),
        day=col("DATE"),
        month=col("DATE").str.slice(5, 2),
        prcp=col("PRCP"),
        flag=col("PRCP_ATTRIBUTES"),
    )
else:
    line = col("line").str
    readings = pl.scan_csv(recordings, has_header=False, separator="|", quote_char=None, schema={"line": pl.String})
    readings = readings.select(
        usaf=line.slice(0, 6),
        wban=line.slice(7, 5),
        day=line.slice(14, 8),
        month=line.slice(18, 2),
        prcp=line.slice(118, 5),
        flag=line.slice(123, 1),
    )

factor = col("flag").replace_strict({"A": 12, "B": 6, "E": 6, "C": 4, "H": 0, "I": 0}, default=3)
ranking = (
    readings.join(tagged.select("usaf").unique(), on="usaf", how="semi")
    .filter(col("prcp") != "99.99")
    .with_columns(thirds=col("prcp").str.strip_chars().cast(pl.Float64) * factor)
    .group_by("usaf", "wban", "day", "month")
    .agg(col("thirds").max())
    .group_by("usaf", "wban", "month")
    .agg(col("thirds").sum(), n=pl.len())
    .join(tagged, on=["usaf", "wban"], how="left")
    .join(abroad, on=["usaf", "wban"], how="left")
    .join(by_usaf, on="usaf", how="left")
    .with_columns(state=pl.coalesce("state", pl.when(col("abroad").is_null()).then("agreed")))
    .drop_nulls("state")
    .group_by("state", "month")
    .agg(inches=col("thirds").sum() / 3 / col("n").sum())
    .group_by("state")
    .agg(difference=col("inches").max() - col("inches").min())
    .sort("difference", "state")
)
print(ranking.collect(engine="streaming").write_csv(include_header=False), end="")
