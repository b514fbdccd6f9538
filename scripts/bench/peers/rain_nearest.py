"""Usage: rain_nearest.py ROWS STATIONS YEAR OUT. Gives each row the rain of the nearest gauge that reported on its date."""

import sys

import numpy as np
import pandas as pd
from scipy.spatial import KDTree


def on_sphere(table):
    lat, lon = np.radians(table.lat), np.radians(table.lon)
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


rows = pd.read_csv(sys.argv[1], engine="pyarrow", dtype={"date": str})
stations = pd.read_fwf(sys.argv[2], colspecs=[(0, 11), (12, 20), (21, 30)], names=["id", "lat", "lon"])
names = ["id", "date", "element", "tenths", "measurement", "quality", "source", "time"]
readings = pd.read_csv(sys.argv[3], engine="pyarrow", names=names)
readings = readings.loc[(readings.element == "PRCP") & readings.quality.isna(), ["id", "date", "tenths"]]
by_date = readings.merge(stations, on="id").drop(columns="id").groupby("date")

rain = np.full(len(rows), np.nan)
for date, own in rows.groupby("date"):
    gauges = by_date.get_group(int(date.replace("-", "")))
    _, nearest = KDTree(on_sphere(gauges)).query(on_sphere(own))
    rain[own.index] = gauges.tenths.to_numpy()[nearest] / 10
rows.assign(rain=rain).to_csv(sys.argv[4], index=False)
