"""Usage: trips_geopandas.py TRIPS REGIONS. Prints day,zip,count,mean fare for the trips in a region."""

import sys

import geopandas as gpd
import pandas as pd

trips = pd.read_csv(sys.argv[1], usecols=["pickup_time", "lat", "lon", "fare"], engine="pyarrow")
regions = gpd.read_file(sys.argv[2])
points = gpd.GeoDataFrame(
    {"day": trips.pickup_time.dt.floor("D"), "fare": trips.fare},
    geometry=gpd.points_from_xy(trips.lon, trips.lat),
    crs=regions.crs,
)
# With the regions on the left, each polygon is prepared once and the points are indexed.
joined = regions.sjoin(points, predicate="intersects")
joined = joined[~joined.index_right.duplicated()]
joined.groupby(["day", "zip"]).fare.agg(["size", "mean"]).to_csv(sys.stdout, header=False)
