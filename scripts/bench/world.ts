// Synthetic world data of the size and shape of four GSOD years.
import { appendFileSync, createWriteStream, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import tar from "tar-stream";
import { bundledRegions } from "../../src/geo/read-outlines.js";
import { seededRandom } from "../../src/random.js";
import {
  datesOf,
  FIXED_HEADER,
  fixedRow,
  STATION_HEADER,
  type SyntheticRow,
  type SyntheticStation,
  stationRow,
} from "../synthetic/gsod-text.js";
import { fiftyStates, NO_GAUGE, pointsIn, rainOn } from "../synthetic/weather.js";

export const YEARS = [2006, 2007, 2008, 2009];
const LISTED = 29_000;
const LIST_ROWS = 82_000;
const REPORTING = 10_000;

const CSV_HEADER =
  '"STATION","DATE","LATITUDE","LONGITUDE","ELEVATION","NAME","TEMP","TEMP_ATTRIBUTES","DEWP","DEWP_ATTRIBUTES","SLP","SLP_ATTRIBUTES",' +
  '"STP","STP_ATTRIBUTES","VISIB","VISIB_ATTRIBUTES","WDSP","WDSP_ATTRIBUTES","MXSPD","GUST","MAX","MAX_ATTRIBUTES","MIN","MIN_ATTRIBUTES",' +
  '"PRCP","PRCP_ATTRIBUTES","SNDP","FRSHTT"';

/** A tenth of the US stations have no tag, and half of those lie anywhere in a box that takes in the seas. */
export function syntheticStations(count: number, isUs: (index: number) => boolean): SyntheticStation[] {
  const random = seededRandom("stations");
  const states = fiftyStates(bundledRegions("us-states")).map((state) => ({
    code: state.code,
    draw: pointsIn(state, random),
  }));
  return Array.from({ length: count }, (_, i) => {
    const base = {
      usaf: String(100_000 + (i % 800_000)),
      wban: String(99_999 - Math.floor(i / 800_000)),
      name: `SYNTHETIC STATION ${i}`,
      elevationM: 10,
    };
    if (!isUs(i)) return { ...base, country: "FR", state: "", lat: 30 + 30 * random(), lon: 100 * random() };
    const { code, draw } = states[Math.floor(random() * states.length)]!;
    const kind = random();
    const position = kind < 0.05 ? { lat: 22 + 28 * random(), lon: -130 + 65 * random() } : draw();
    return { ...base, country: "US", state: kind < 0.1 ? "" : code, ...position };
  });
}

export function writeList(path: string, stations: readonly SyntheticStation[]): void {
  writeFileSync(path, `${[STATION_HEADER, ...stations.map(stationRow)].join("\n")}\n`);
}

/** The first 10,000 report, and a third of those are in the US, as is a fifth of the rest. */
function worldStations(): SyntheticStation[] {
  return syntheticStations(LISTED, (i) => i % (i < REPORTING ? 3 : 5) === 0);
}

/** Each reporting station's rows for a year. */
function* stationYears(year: number): Generator<{ station: SyntheticStation; rows: SyntheticRow[] }> {
  const random = seededRandom(`rain ${year}`);
  const dates = datesOf(year);
  for (const station of worldStations().slice(0, REPORTING)) {
    const coverage = 0.6 + 0.4 * random();
    const hasGauge = random() < 0.75;
    const { usaf, wban, lat, lon } = station;
    const rows = dates
      .filter(() => random() < coverage)
      .map((date): SyntheticRow => {
        const { amount, flag } = hasGauge ? rainOn({ lat: lat!, lon: lon! }, date.month, random) : NO_GAUGE;
        return { usaf, wban, year, month: date.month, day: date.day, amount, flag };
      });
    yield { station, rows: random() < 0.01 ? [...rows, ...rows.slice(0, 5)] : rows };
  }
}

export function writeWorldList(folder: string): void {
  const stations = worldStations();
  writeList(
    join(folder, "stations.csv"),
    Array.from({ length: LIST_ROWS }, (_, i) => stations[Math.floor((i * LISTED) / LIST_ROWS)]!),
  );
}

export function writeFixedYears(folder: string): void {
  for (const year of YEARS) {
    const random = seededRandom(`weather ${year}`);
    for (const { rows } of stationYears(year)) {
      appendFileSync(
        join(folder, `${year}.txt`),
        `${FIXED_HEADER}\n${rows.map((row) => fixedRow(row, random)).join("\n")}\n`,
      );
    }
  }
}

/** Where each of the other columns lies in a fixed-width row. */
const CSV_SLICES = [
  24, 30, 31, 33, 35, 41, 42, 44, 46, 52, 53, 55, 58, 63, 64, 66, 68, 73, 74, 76, 78, 83, 84, 86, 88, 93, 95, 100, 102,
  108, 108, 109, 110, 116, 116, 117, 118, 123, 123, 124, 125, 130, 132, 138,
];

/** The same readings as NOAA's yearly archives hold them: one CSV for each station. */
export async function writeArchives(folder: string, fixedFolder: string): Promise<void> {
  const stations = new Map(worldStations().map((station) => [station.usaf, station]));
  for (const year of YEARS) {
    const pack = tar.pack();
    const done = pipeline(pack, createGzip(), createWriteStream(join(folder, `${year}.tar.gz`)));
    for (const block of readFileSync(join(fixedFolder, `${year}.txt`), "latin1")
      .split(`${FIXED_HEADER}\n`)
      .slice(1)) {
      const { usaf, wban, lat, lon, name } = stations.get(block.slice(0, 6))!;
      const place = `"${lat!.toFixed(5)}","${lon!.toFixed(5)}","10.0","${name}, US"`;
      const rows = block
        .trimEnd()
        .split("\n")
        .map((line) => {
          let row = `"${usaf}${wban}","${year}-${line.slice(18, 20)}-${line.slice(20, 22)}",${place}`;
          for (let i = 0; i < CSV_SLICES.length; i += 2) row += `,"${line.slice(CSV_SLICES[i], CSV_SLICES[i + 1])}"`;
          return row;
        });
      await new Promise((written) =>
        pack.entry({ name: `${usaf}${wban}.csv` }, Buffer.from(`${CSV_HEADER}\n${rows.join("\n")}\n`), written),
      );
    }
    pack.finalize();
    await done;
  }
}

/** Forty years, by moving the four back in steps that keep the leap year in place. */
export function writeFortyYears(folder: string, fixedFolder: string): void {
  const rowBytes = FIXED_HEADER.length + 1;
  for (const year of YEARS) {
    const bytes = readFileSync(join(fixedFolder, `${year}.txt`));
    for (let moved = year; moved > year - 40; moved -= 4) {
      const digits = Buffer.from(String(moved)).readUInt32LE();
      for (let row = 0; row < bytes.length; row += rowBytes)
        if (bytes[row] !== 0x53) bytes.writeUInt32LE(digits, row + 14);
      // Flushed, or the disk would still be catching up during the timed runs.
      writeFileSync(join(folder, `${moved}.txt`), bytes, { flush: true });
    }
  }
}
