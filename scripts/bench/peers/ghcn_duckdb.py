"""Usage: ghcn_duckdb.py STATIONS GLOB. Prints state,difference by the standard method."""

import sys

import duckdb

RANK = """
WITH months AS (
  SELECT id, date // 100 % 100 AS month, sum(value) AS tenths, count(*) AS n
  FROM readings WHERE element = 'PRCP' AND q_flag IS NULL GROUP BY ALL
), means AS (
  SELECT substr(line, 39, 2) AS state, month, sum(tenths) / 254 / sum(n) AS inches
  FROM months JOIN stations ON id = substr(line, 1, 11) WHERE id LIKE 'US%' GROUP BY ALL
)
SELECT state, max(inches) - min(inches) AS difference FROM means GROUP BY state ORDER BY difference, state
"""

stations, recordings = sys.argv[1:]
plain = {"quotechar": "", "header": False, "auto_detect": False}
columns = {"id": "VARCHAR", "date": "INTEGER", "element": "VARCHAR", "value": "INTEGER"}
columns |= dict.fromkeys(["m_flag", "q_flag", "s_flag", "time"], "VARCHAR")
duckdb.sql("SET enable_progress_bar = false; SET preserve_insertion_order = false")
duckdb.read_csv(stations, columns={"line": "VARCHAR"}, sep="|", **plain).to_view("stations")
duckdb.read_csv(recordings, columns=columns, sep=",", **plain).to_view("readings")
for state, difference in duckdb.sql(RANK).fetchall():
    print(f"{state},{difference}")
