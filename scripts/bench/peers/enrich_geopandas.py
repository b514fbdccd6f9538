"""Usage: enrich_geopandas.py TRIPS REGIONS OUT. Writes every trip with its ZIP, and prints how many have one."""

import sys

import geopandas as gpd
import pandas as pd

trips = pd.read_csv(sys.argv[1], engine="pyarrow")
regions = gpd.read_file(sys.argv[2])
points = gpd.GeoDataFrame(geometry=gpd.points_from_xy(trips.lon, trips.lat), crs=regions.crs)
# With the regions on the left, each polygon is prepared once and the points are indexed.
joined = regions.sjoin(points, predicate="intersects")
trips["region"] = joined[~joined.index_right.duplicated()].set_index("index_right").zip
trips.to_csv(sys.argv[3], index=False)
print(trips.region.count())
