"""Usage: rain_error.py TABLE. Prints how far its column rain is from its column truth."""

import sys

import pandas as pd

rows = pd.read_csv(sys.argv[1], engine="pyarrow", usecols=["rain", "truth"])
print(
    f"mean absolute error {(rows.rain - rows.truth).abs().mean():.2f} mm, r {rows.rain.corr(rows.truth):.3f},",
    f"mean {rows.rain.mean():.2f} mm against {rows.truth.mean():.2f}, {rows.rain.isna().sum()} rows empty",
)
