// Builders of small synthetic GHCN-Daily inputs. A value is { id, year, month, day, element, tenths, flags, time }.
import { datesOf } from "../../scripts/synthetic/gsod-text.js";
import { lines, two } from "./data.js";

export function ghcnRow(id, state, lat = 38.5, lon = -98.5, name = "PLAIN") {
  return `${id} ${lat.toFixed(4).padStart(8)} ${lon.toFixed(4).padStart(9)}  500.0 ${state.padEnd(2)} ${name.padEnd(44)}`;
}

/** `rain` gives a day's tenths of a millimetre, or undefined for no value. */
export function ghcnYear(id, year, rain) {
  const values = datesOf(year).map((date) => ({ id, ...date, element: "PRCP", tenths: rain(date), flags: "  7" }));
  return values.filter(({ tenths }) => tenths !== undefined);
}

const compact = ({ year, month, day }) => `${year}${two(month)}${two(day)}`;
const flagCells = (flags) => [...flags].map((flag) => flag.trim());

export const byYear = (values) =>
  lines(
    values.map((value) =>
      [value.id, compact(value), value.element, value.tenths, ...flagCells(value.flags), value.time ?? ""].join(),
    ),
  );

export function dly(values) {
  const months = new Map();
  for (const { id, year, month, day, element, tenths, flags } of values) {
    const key = `${id}${year}${two(month)}${element}`;
    if (!months.has(key)) months.set(key, new Array(31).fill("-9999   "));
    months.get(key)[day - 1] = String(tenths).padStart(5) + flags;
  }
  return lines([...months].map(([key, days]) => key + days.join("")));
}

/** An export of PRCP, with each amount written by `write`. */
export function exported(values, write, prefix = "") {
  const row = (value) =>
    `${prefix}${value.id},"PLAIN, KS US",${compact(value)},${write(value.tenths)},"${flagCells(value.flags)}"`;
  return lines([
    "STATION,NAME,DATE,PRCP,PRCP_ATTRIBUTES",
    ...values.filter(({ element }) => element === "PRCP").map(row),
  ]);
}
