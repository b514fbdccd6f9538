"""The standard method in SQL, for DuckDB and Spark, over the views `stations` and `readings`."""

RANK = """
WITH tagged AS (
  SELECT DISTINCT usaf, wban, state FROM stations WHERE ctry = 'US' AND state <> ''
), by_usaf AS (
  SELECT usaf, min(state) AS state FROM tagged WHERE usaf <> '999999'
  GROUP BY usaf HAVING min(state) = max(state)
), abroad AS (
  SELECT DISTINCT usaf, wban FROM stations WHERE ctry <> 'US' AND ctry <> ''
), days AS (
  SELECT usaf, wban, day, month,
    max(prcp * CASE flag WHEN 'A' THEN 12 WHEN 'B' THEN 6 WHEN 'E' THEN 6 WHEN 'C' THEN 4
                         WHEN 'H' THEN 0 WHEN 'I' THEN 0 ELSE 3 END) AS thirds
  FROM readings WHERE usaf IN (SELECT usaf FROM tagged) AND prcp < 99.99
  GROUP BY usaf, wban, day, month
), months AS (
  SELECT usaf, wban, month, sum(thirds) AS thirds, count(*) AS n FROM days GROUP BY usaf, wban, month
), means AS (
  SELECT coalesce(t.state, u.state) AS state, sum(thirds) / 3 / sum(n) AS inches
  FROM months m
  LEFT JOIN tagged t ON m.usaf = t.usaf AND m.wban = t.wban
  LEFT JOIN abroad a ON m.usaf = a.usaf AND m.wban = a.wban
  LEFT JOIN by_usaf u ON m.usaf = u.usaf AND a.usaf IS NULL
  WHERE coalesce(t.state, u.state) IS NOT NULL
  GROUP BY coalesce(t.state, u.state), month
)
SELECT state, max(inches) - min(inches) AS difference FROM means GROUP BY state ORDER BY difference, state
"""

FIXED_WIDTH = """
SELECT substr(value, 1, 6) AS usaf, substr(value, 8, 5) AS wban, substr(value, 15, 8) AS day,
  substr(value, 19, 2) AS month, try_cast(substr(value, 119, 5) AS DOUBLE) AS prcp, substr(value, 124, 1) AS flag
FROM lines
"""
