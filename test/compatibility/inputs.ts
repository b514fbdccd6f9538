// The synthetic inputs of the recordings. A change to any of them would make the recordings fail, so only add files.
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { packagePath } from "../../src/package-path.js";

const lines = (rows) => `${rows.join("\n")}\n`;

/** Trips in Kansas, Texas and the Gulf of Mexico, on most of the first 84 days of 2006. */
function trips() {
  const rows = Array.from({ length: 400 }, (_, i) => {
    const when = new Date(Date.UTC(2006, 0, 1, ((i * i) % 2011) + 1)).toISOString().slice(0, 19);
    return [when, ["38.5,-98.5", "31.25,-99.5", "38.6,-98.1", "26,-90"][i % 4], ((i * 37) % 91) / 4].join();
  });
  return lines(["when,lat,lon,fare", ...rows]);
}

/** Inland, just off a coast, at sea, abroad and without a position. */
const SPOTS = ["38.5 -98.5", "31.25 -99.5", "36.7 -121.95", "26 -90", "50 -100", ""];

function visits() {
  const rows = Array.from({ length: 24 }, (_, i) => {
    const [lat, lon = ""] = SPOTS[i % 6].split(" ");
    const time = [`${1 + (i % 5)}/2/2006`, `${i}:30`, 1138752000 + 20_000 * i];
    const size = i % 7 === 0 ? -9999 : i / 2;
    return [...time, lat, lon, lat && `POINT (${lon} ${lat})`, `"Zoë ${i % 2}, Ltd"`, size].join();
  });
  return lines(["day,clock,epoch,lat,lon,spot,client,size", ...rows]);
}

/** Tag, latitude and longitude. The fifth gauge catches too little, and the last two have no tag. */
const GAUGES = [
  ["KS", 38.5, -98.5],
  ["KS", 38.7, -98.2],
  ["KS", 38.2, -98.9],
  ["KS", 38.9, -98.8],
  ["KS", 38.4, -98.1],
  ["TX", 31.25, -99.5],
  ["", 31.6, -99.1],
  ["", 36.7, -121.95],
].map(([state, lat, lon], i) => ({ id: `USC0000000${i}`, state, lat, lon }));

function ghcnList() {
  const row = ({ id, state, lat, lon }, i) =>
    `${id} ${lat.toFixed(4).padStart(8)} ${lon.toFixed(4).padStart(9)}  100.0 ${state.padEnd(2)} ${`SYNTHETIC ${i}`.padEnd(44)}`;
  return lines(GAUGES.map(row));
}

/** Each gauge's tenths of a millimetre on each day of a year. */
function ghcnDays(year) {
  return Array.from({ length: 365 }, (_, day) => new Date(Date.UTC(year, 0, day + 1))).flatMap((date, day) =>
    GAUGES.map(({ id }, i) => {
      const season = 4 + ((date.getUTCMonth() * (i < 5 ? 1 : 5)) % 12);
      const tenths = (day * day + year + i) % 3 === 0 ? (((day * year + 7 * i) % 23) * season) >> (i === 4 ? 3 : 0) : 0;
      return { id, date: date.toISOString().slice(0, 10), tenths, flag: (day + i) % 97 === 0 ? "X" : "" };
    }),
  );
}

const byYear = (year) =>
  lines(
    ghcnDays(year).map(({ id, date, tenths, flag }) => `${id},${date.replaceAll("-", "")},PRCP,${tenths},,${flag},7,`),
  );

const exported = (year) =>
  lines(["STATION,DATE,PRCP", ...ghcnDays(year).map(({ id, date, tenths }) => `${id},${date},${tenths}`)]);

function dly(year) {
  const months = new Map();
  for (const { id, date, tenths, flag } of ghcnDays(year)) {
    const start = `${id}${year}${date.slice(5, 7)}PRCP`;
    months.set(start, `${months.get(start) ?? ""}${String(tenths).padStart(5)} ${flag || " "}7`);
  }
  return lines([...months].map(([start, days]) => start + days.padEnd(31 * 8, "-9999   ")));
}

function areas() {
  const feature = (name, code, west, south, east, north) => {
    const ring = [west, east, east, west, west].map((lon, i) => [lon, i === 2 || i === 3 ? north : south]);
    return { type: "Feature", properties: { name, code }, geometry: { type: "Polygon", coordinates: [ring] } };
  };
  const features = [feature("Plains", "KS", -100, 37.5, -97, 39.5), feature("Hills", "TX", -101, 30, -98, 33)];
  return JSON.stringify({ type: "FeatureCollection", features });
}

const FILES = {
  "trips.csv": trips(),
  "visits.csv": visits(),
  "areas.geojson": areas(),
  "ghcn/locations/ghcnd-stations.txt": ghcnList(),
  ...Object.fromEntries([2005, 2006, 2007].map((year) => [`ghcn/recordings/${year}.csv`, byYear(year)])),
  "gauges.dly": dly(2006),
  "export.csv": exported(2006),
};

/** Fills a folder with the fixtures, the files above, what the releases stored, and an empty out/. */
export function prepareInputs(folder) {
  cpSync(packagePath("fixtures"), folder, { recursive: true });
  cpSync(packagePath("test/compatibility/stored"), folder, { recursive: true });
  for (const [name, content] of Object.entries(FILES)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  mkdirSync(join(folder, "out"));
  return folder;
}
