// Synthetic years of GHCN-Daily, shaped like NOAA's by_year files: 35 million rows a year, by date, gzipped.
import { createWriteStream, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { range } from "d3-array";
import { isoDate } from "../../src/calendar.js";
import { createAtlas } from "../../src/geo/atlas.js";
import { loadGeography } from "../../src/geo/read-outlines.js";
import { seededRandom } from "../../src/random.js";
import { datesOf } from "../synthetic/gsod-text.js";

export const GHCN_YEARS = range(1991, 2021);

const [US_STATIONS, ALL_STATIONS, STATIONS_IN_YEAR] = [78_000, 129_000, 38_000];

/** US gauges grow from 8,000 to 21,000, which makes 450,000 station-years in all. */
function usGaugesIn(year: number): number {
  return Math.min(21_000, 8000 + 520 * (year - 1991));
}

function idOf(station: number): string {
  const country = station >= US_STATIONS ? "ASN" : station % 8 < 5 ? "US1" : "USC";
  return country + String(station).padStart(8, "0");
}

/** The volunteers, who are five in eight, cluster in 500 towns. */
export async function writeGhcnList(folder: string): Promise<void> {
  const [random, atlas] = [seededRandom("ghcn list"), createAtlas(await loadGeography())];
  const anywhere = (): [number, number] => [25 + 24 * random(), -125 + 58 * random()];
  const towns = range(500).map(anywhere);
  const rows = range(ALL_STATIONS).map((station) => {
    for (;;) {
      const town = towns[Math.floor(random() ** 2 * towns.length)]!;
      const [lat, lon] = idOf(station).startsWith("US1")
        ? [town[0] + 0.4 * random(), town[1] + 0.4 * random()]
        : anywhere();
      const state = station < US_STATIONS ? atlas.stateAt({ lat, lon })?.code : "  ";
      const place = station < US_STATIONS ? [lat, lon] : [-lat, -lon];
      if (state)
        return `${idOf(station)} ${place[0]!.toFixed(4).padStart(8)} ${place[1]!.toFixed(4).padStart(9)}  100.0 ${state} ${`SYNTHETIC ${station}`.padEnd(44)}\n`;
    }
  });
  writeFileSync(join(folder, "ghcnd-stations.txt"), rows.sort().join(""));
}

function* daysOf(year: number): Generator<Buffer> {
  const random = seededRandom(`ghcn ${year}`);
  // Stations come and go, so each year takes a later run of them.
  const gauges = usGaugesIn(year);
  const first = Math.round(((US_STATIONS - gauges) * (year - 1991)) / 29);
  const stations = [...range(first, first + gauges), ...range(US_STATIONS, US_STATIONS + STATIONS_IN_YEAR - gauges)]
    .map((station) => ({
      id: idOf(station),
      presence: station % 8 < 2 ? 0.6 : 0.98,
      elements: station % 8 < 5 ? station % 3 : 2 + (station % 3),
    }))
    .sort((a, b) => (a.id < b.id ? -1 : 1));
  for (const date of datesOf(year)) {
    const day = `,${isoDate(date).replaceAll("-", "")},`;
    const wet = 0.3 + 0.1 * Math.sin(date.month / 2);
    let text = "";
    for (const { id, presence, elements } of stations) {
      if (random() > presence) continue;
      const tenths = random() < wet ? Math.round(2.54 * Math.ceil(-35 * Math.log(1 - random()))) : 0;
      const flags = tenths === 0 && random() < 0.08 ? "T," : random() < 0.001 ? ",I" : ",";
      if (elements > 2)
        text += `${id}${day}TMAX,${Math.floor(50 * random()) * 6},,,7,0700\n${id}${day}TMIN,${Math.floor(30 * random()) * 6 - 50},,,7,0700\n`;
      text += `${id}${day}PRCP,${tenths},${flags},7,0700\n`;
      if (elements > 0) text += `${id}${day}SNOW,0,,,7,\n`;
      if (elements % 2 === 0 && elements > 0) text += `${id}${day}SNWD,0,,,7,\n`;
    }
    yield Buffer.from(text, "latin1");
  }
}

export async function writeGhcnYears(folder: string, years: readonly number[]): Promise<void> {
  for (const year of years) {
    const gzip = createGzip({ level: 4, chunkSize: 1 << 20, writableHighWaterMark: 1 << 24 } as object);
    await pipeline(daysOf(year), gzip, createWriteStream(join(folder, `${year}.csv.gz`)));
  }
}
