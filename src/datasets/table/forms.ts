// What the columns of a table of gauges are called. Every name here is a `columnKey`.
import type { ColumnRef } from "../../input/table/columns.js";
import type { AmountUnit } from "../../recordings/units.js";

export const ROLES = [
  "station",
  "date",
  "rain",
  "element",
  "flag",
  "lat",
  "lon",
  "elevation",
  "state",
  "name",
  "hour",
  "days",
] as const;

export type Role = (typeof ROLES)[number];

/** The columns that the user names. `date` may list a year, a month and a day, and `rain` a column for each gauge. */
export type GivenColumns = Partial<Record<Role, ColumnRef | undefined>>;

/** The names that need no flag, the preferred one first. Those of the rain are in `RAIN_NAMES`. */
export const USUAL_NAMES = {
  station: ["STATION", "ID", "STATIONID", "STATIONNUMBER", "STATIONCODE", "GAUGE", "GAUGEID", "GAGE", "SITE", "SITEID"],
  date: ["DATE", "YEARMONTHDAY"],
  element: ["ELEMENT", "DATATYPE"],
  value: ["DATAVALUE", "VALUE"],
  unit: ["UNIT", "UNITS"],
  lat: ["LATITUDE", "LAT"],
  lon: ["LONGITUDE", "LON", "LONG", "LNG"],
  elevation: ["ELEVATION", "ELEV", "ELEVATIONM", "ELEVM", "ELEVATIONFT", "ELEVFT"],
  state: ["STATE"],
  name: ["NAME", "STATIONNAME"],
  hour: ["OBSTIME", "OBSERVATIONTIME", "FLT"],
} as const;

/** A date in one column may also go by these, where there is no column for each of its parts. */
export const OTHER_DATE_NAMES = ["DAY", "DATETIME", "TIMESTAMP", "TIME", "OBSERVATIONDATE", "OBSDATE"];

const UNIT = "(?:IN)?(?:MM|MILLIMET(?:ER|RE)S|IN|INCH|INCHES|TENTHS(?:OF)?MM)?";

/** The preferred one first, because a column "rain" beside "precipitation" leaves out the snow. */
export const RAIN_NAMES = ["PRCP$", "PRCP", "PRECIP(?:ITATION)?|PCPN|PPT", "RAIN(?:FALL)?"].map(
  (word) => new RegExp(`^(?:DAILY|TOTAL)?(?:${word})(?:AMOUNT|AMT|TOTAL|SUM)?${UNIT}$`),
);

/** The names of a column of quality flags, in which * stands for the name of the amounts. */
export const FLAG_NAMES = ["QFLAG*", "*QFLAG", "*QUALITYFLAG", "QFLAG", "FLQ"];

/** These mean the same only beside NOAA's ids. Elsewhere a "quality" of Y is a good one. */
export const NOAA_FLAG_NAMES = ["*FLAG", "FLAG*", "*QC", "QUALITYFLAG", "QUALITY", "QCFLAG", "FLAGQ", "QC", "QF", "Q"];

/** An export whose header needs more than the usual names, or whose unit is known. */
export interface Form {
  title: string;
  /** Its header has all of these. */
  has: readonly string[];
  columns?: Partial<Record<Role, string>>;
  unit?: AmountUnit;
  /** What its users should know. */
  caution?: string;
}

const MODELLED = "Meteostat fills gaps with the forecasts of models, and those count as measured.";

export const FORMS: readonly Form[] = [
  {
    title: "CoCoRaHS",
    has: ["STATIONNUMBER", "OBSERVATIONDATE", "TOTALPRECIPAMT"],
    columns: { date: "OBSERVATIONDATE", rain: "TOTALPRECIPAMT" },
    unit: "in",
  },
  { title: "Meteostat", has: ["PRCP", "WSPD"], unit: "mm", caution: MODELLED },
  { title: "Meteostat", has: ["PRCP", "PRCPSOURCE"], unit: "mm", caution: MODELLED },
  {
    title: "Australia's Bureau of Meteorology",
    has: ["BUREAUOFMETEOROLOGYSTATIONNUMBER", "RAINFALLAMOUNTMILLIMETRES"],
    columns: { station: "BUREAUOFMETEOROLOGYSTATIONNUMBER", days: "PERIODOVERWHICHRAINFALLWASMEASUREDDAYS" },
  },
];
