"""Writes the synthetic samples in this folder, with the tools that people use.

pip install pandas pyarrow duckdb xlwt msoffcrypto-tool openpyxl
"""
import datetime as dt, io, os, uuid
from decimal import Decimal

import duckdb, numpy as np, openpyxl, pandas as pd, pyarrow as pa, pyarrow.parquet as pq, xlwt
from msoffcrypto.format.ooxml import OOXMLFile

os.chdir(os.path.dirname(os.path.abspath(__file__)))
SMALL = {"write_statistics": False}

times = pd.to_datetime(["2022-07-02 00:30:00.25", "1969-12-31 23:59:59.999999999", None], utc=True)
starts = ["2022-02-09 14:30", "1969-11-04 01:00", None]
frame = pd.DataFrame({
    "new_york": times.tz_convert("America/New_York"),
    "fixed": times.tz_convert(dt.timezone(-dt.timedelta(hours=3, minutes=30))),
    "utc": times,
    "naive": times.tz_localize(None),
    "lasted": pd.to_timedelta(["36h", "-1.5s", None]),
    **{unit: pd.PeriodIndex(starts, freq=unit) for unit in ["Y", "Y-SEP", "Q", "Q-JAN", "M", "W", "W-WED", "D", "h"]},
    "category": pd.Categorical(["a", "b", None]),
})
frame.to_parquet("pandas.parquet", **SMALL)
pq.write_table(pa.Table.from_pandas(frame[["new_york", "naive"]]), "int96.parquet", use_deprecated_int96_timestamps=True, **SMALL)

columns = {
    "decimal": ([Decimal("-0.50"), Decimal("123456789012345678901234567890.10")], pa.decimal128(38, 2)),
    "int64": ([-(2**63), 7], pa.int64()),
    "uint64": ([2**64 - 1, 7], pa.uint64()),
    "uint32": ([2**32 - 1, 7], pa.uint32()),
    "double": ([float("inf"), float("nan")], pa.float64()),
    "float32": ([0.1, 9.96921e36], pa.float32()),
    "float16": ([np.float16(0.1), np.float16(-25.4)], pa.float16()),
    "date": ([dt.date(1890, 1, 2), dt.date(2022, 7, 1)], pa.date32()),
    "time": ([dt.time(14, 30, 5, 250000), dt.time(0)], pa.time32("ms")),
    "seconds": ([90, 0], pa.duration("s")),
    "tokyo": ([0, 1], pa.timestamp("s", "Asia/Tokyo")),
    "mars": ([0, 1], pa.timestamp("ms", "Mars/Olympus")),
    "binary": (["é".encode(), b"\xff\x00"], pa.binary()),
    "list": ([[1, 2**60], []], pa.list_(pa.int64())),
    "struct": ([{"on": dt.date(2022, 7, 1)}, {"on": None}], pa.struct([("on", pa.date32())])),
    "flag": ([True, False], pa.bool_()),
}
table = pa.table({name: pa.array([*values, None], kind) for name, (values, kind) in columns.items()})
pq.write_table(table, "arrow.parquet", **SMALL)

duckdb.sql(f"""copy (select 3.1::decimal(6, 2) as decimal32, -123456789012345.678::decimal(18, 3) as decimal64,
    interval '1 day 12 hours' as hours, interval '14 months 2 days 1.5 seconds' as months, '{uuid.UUID(int=255)}'::uuid as uuid,
    '{{"a": 1.10}}'::json as json, 'infinity'::date as never, [interval '1 day'] as intervals) to 'duckdb.parquet'""")

book = xlwt.Workbook()
book.dates_1904 = True
hidden, sheet = book.add_sheet("Old"), book.add_sheet("Rain")
hidden.visibility = 1
hidden.write(0, 0, "hidden")
sheet.write_merge(0, 1, 0, 0, "Mill")
for column, (value, code) in enumerate([(0, "yyyy-mm-dd"), (1.5, "[h]:mm"), (1002, "00000"), (xlwt.Formula("1+1"), "0")], 1):
    sheet.write(0, column, value, xlwt.easyxf(num_format_str=code))
sheet.write(1, 1, "北山\ngate")
sheet.row(1).set_cell_error(2, 0x2A)
sheet.write(1, 3, True)
book.save("xlwt.xls")

plain = io.BytesIO()
openpyxl.Workbook().save(plain)
with open("locked.xlsx", "wb") as locked:
    OOXMLFile(plain).encrypt("synthetic", locked)
