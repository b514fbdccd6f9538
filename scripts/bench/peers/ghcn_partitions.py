"""Usage: ghcn_partitions.py FOLDER YEAR.csv.gz... Writes the rain of each year as AWS Open Data lays it out."""

import sys
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv, parquet

NAMES = ["ID", "DATE", "ELEMENT", "DATA_VALUE", "M_FLAG", "Q_FLAG", "S_FLAG", "OBS_TIME"]
TYPES = {name: pa.int64() if name == "DATA_VALUE" else pa.string() for name in NAMES}
ROWS_IN_FILE = 1_000_000

for path in map(Path, sys.argv[2:]):
    batches = csv.open_csv(
        path,
        csv.ReadOptions(column_names=NAMES),
        convert_options=csv.ConvertOptions(column_types=TYPES, strings_can_be_null=True),
    )
    rain = pa.Table.from_batches(batch.filter(pc.equal(batch["ELEMENT"], "PRCP")) for batch in batches)
    folder = Path(sys.argv[1], "by_year", f"YEAR={path.name[:4]}", "ELEMENT=PRCP")
    folder.mkdir(parents=True)
    for part, start in enumerate(range(0, len(rain), ROWS_IN_FILE)):
        rows = rain.slice(start, ROWS_IN_FILE).drop_columns("ELEMENT")
        parquet.write_table(rows, folder / f"part_{part}.snappy.parquet", compression="snappy")
