// Writes synthetic rows in GSOD's layouts.
import { type CivilDate, daysInMonth, isoDate } from "../../src/calendar.js";

export interface SyntheticRow extends CivilDate {
  usaf: string;
  wban: string;
  /** As written: "0.06", "99.99". */
  amount: string;
  /** A letter, or empty. */
  flag: string;
}

export const FIXED_HEADER =
  "STN--- WBAN   YEARMODA    TEMP       DEWP      SLP        STP       VISIB      WDSP     MXSPD   GUST    MAX     MIN   PRCP   SNDP   FRSHTT";

export const STATION_HEADER = '"USAF","WBAN","STATION NAME","CTRY","STATE","LAT","LON","ELEV(M)","BEGIN","END"';

/** With `random`, the other weather varies too, so that the text compresses like the real thing. */
export function fixedRow(row: SyntheticRow, random: () => number = () => 0.5): string {
  const value = (low: number, span: number, width: number): string =>
    (low + random() * span).toFixed(1).padStart(width);
  const means = `${value(30, 50, 6)} 24  ${value(20, 40, 6)} 24  ${value(1000, 30, 6)} 24  9999.9  0  ${value(6, 4, 5)} 24  ${value(2, 10, 5)} 24`;
  const extremes = `${value(10, 10, 5)}  999.9  ${value(50, 40, 6)}* ${value(20, 30, 6)} `;
  const date = isoDate(row).replaceAll("-", "");
  return `${row.usaf} ${row.wban}  ${date}  ${means}  ${extremes} ${row.amount.padStart(5)}${row.flag || " "} 999.9  0${row.amount === "0.00" ? 0 : 1}0000`;
}

export function datesOf(year: number): CivilDate[] {
  return Array.from({ length: 12 }, (_, i) =>
    Array.from({ length: daysInMonth(year, i + 1) }, (_, day) => ({ year, month: i + 1, day: day + 1 })),
  ).flat();
}

export interface SyntheticStation {
  usaf: string;
  wban: string;
  name: string;
  country: string;
  state: string;
  lat: number | undefined;
  lon: number | undefined;
  elevationM: number;
}

export function stationRow({ usaf, wban, name, country, state, lat, lon, elevationM }: SyntheticStation): string {
  const signed = (value: number | undefined, width: number, decimals: number): string =>
    value === undefined ? "" : (value < 0 ? "-" : "+") + Math.abs(value).toFixed(decimals).padStart(width, "0");
  const fields = [
    usaf,
    wban,
    name,
    country,
    state,
    signed(lat, 6, 3),
    signed(lon, 7, 3),
    signed(elevationM, 6, 1),
    "20050101",
    "20140403",
  ];
  return fields.map((field) => `"${field}"`).join(",");
}
