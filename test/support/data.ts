// Builders of small synthetic inputs.
import tarStream from "tar-stream";
import { datesOf, FIXED_HEADER, fixedRow, STATION_HEADER, stationRow } from "../../scripts/synthetic/gsod-text.js";

export const lines = (rows) => `${rows.join("\n")}\n`;

export function station(id, state, more = {}) {
  const [usaf, wban = "99999"] = id.split("-");
  return { usaf, wban, name: `STATION ${usaf}`, country: "US", state, lat: 38.5, lon: -98.5, elevationM: 5, ...more };
}

export const list = (...stations) => lines([STATION_HEADER, ...stations.map(stationRow)]);

/** reading("700001", "2006-01-31", "0.06G") */
export function reading(id, date, rain) {
  const [usaf, wban = "99999"] = id.split("-");
  const [year, month, day] = date.split("-").map(Number);
  const [, amount, flag] = /^(.*?)([A-Z]?)$/.exec(rain);
  return { usaf, wban, year, month, day, amount, flag };
}

/** A year of readings, with each day's rain from a function of its date. */
export function wholeYear(id, year, rain) {
  return datesOf(year).map((date) => reading(id, `${year}-${date.month}-${date.day}`, rain(date)));
}

export const fixed = (...readings) => lines([FIXED_HEADER, ...readings.flat().map((row) => fixedRow(row))]);

export const two = (number) => String(number).padStart(2, "0");

export const NOAA_HEADER = '"STATION","DATE","NAME","TEMP","PRCP","PRCP_ATTRIBUTES","FRSHTT"';

export function noaaRow({ usaf, wban, year, month, day, amount, flag }) {
  const fields = [
    usaf + wban,
    `${year}-${two(month)}-${two(day)}`,
    `FIELD ${Number(wban)}, ${usaf === "123456" ? "NO" : "US"}`,
    "  35.2",
    amount.padStart(5),
    flag || " ",
    "010000",
  ];
  return fields.map((field) => `"${field}"`).join(",");
}

export const noaaCsv = (readings) => lines([NOAA_HEADER, ...readings.map(noaaRow)]);

export async function tar(files) {
  const pack = tarStream.pack();
  for (const [name, content] of Object.entries(files)) pack.entry({ name }, Buffer.from(content));
  pack.finalize();
  const chunks = [];
  for await (const chunk of pack) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** Three stations, with ids that a spreadsheet would shorten, and every kind of flag and amount. */
export const SAMPLE_STATIONS = [
  station("007001-03071", "KS"),
  station("A00002-00123", "TX", { lat: 31.25, lon: -99.5 }),
  station("700003", "", { lat: 43.067, lon: -98.533, elevationM: 450.5 }),
];

const RAINS = [
  "0.06G",
  "0.00I",
  "99.99",
  "12.50G",
  "0.10A",
  "0.21B",
  "0.30C",
  "0.04D",
  "0.05E",
  "0.00H",
  "0.07F",
  "0.09",
  "1.00G",
];

export const SAMPLE_READINGS = SAMPLE_STATIONS.flatMap(({ usaf, wban }, s) =>
  RAINS.flatMap((_, i) =>
    [1, 2, 11].map((month) =>
      reading(`${usaf}-${wban}`, `2006-${month}-${2 * i + 1}`, RAINS[(i * (s + 1) + month * i * i) % RAINS.length]),
    ),
  ),
);

export const SEEDED = { seed: 20060101 };
