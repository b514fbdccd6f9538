// Writes the synthetic sample in fixtures/. Needs a build, for the outlines.
import { mkdirSync, writeFileSync } from "node:fs";
import { bundledRegions } from "../src/geo/read-outlines.js";
import { packagePath } from "../src/package-path.js";
import { seededRandom } from "../src/random.js";
import {
  datesOf,
  FIXED_HEADER,
  fixedRow,
  STATION_HEADER,
  type SyntheticStation,
  stationRow,
} from "./synthetic/gsod-text.js";
import { fiftyStates, NO_GAUGE, pointsIn, rainOn } from "./synthetic/weather.js";

const YEARS = [2006, 2007, 2008, 2009];
const random = seededRandom("fixtures");

/** A station, the year in which it reports, and for how many days. One year each keeps the sample small. */
const plan: { station: SyntheticStation; year: number; days: number }[] = [];

function add(
  name: string,
  state: string,
  lat: number | undefined,
  lon: number | undefined,
  more: Partial<SyntheticStation> & { days?: number } = {},
): void {
  const { days = 366, ...rest } = more;
  const ids = {
    usaf: String(700000 + plan.length * 10),
    wban: plan.length % 3 ? "99999" : String(3000 + plan.length).padStart(5, "0"),
  };
  const station = { ...ids, name: `SYNTHETIC ${name}`, country: "US", state, lat, lon, elevationM: 10, ...rest };
  plan.push({ station, year: YEARS[plan.length % YEARS.length]!, days });
}

for (const state of fiftyStates(bundledRegions("us-states"))) {
  const { lat, lon } = pointsIn(state, random)();
  add(`${state.name!.toUpperCase()} FIELD`, state.code, lat, lon);
}
add("MONTEREY HARBOR", "CA", 36.6, -121.89, { days: 20 });
add("MARYLAND POINT", "MD", 38.14, -76.52, { days: 20, usaf: "A00001" });
add("PRAIRIE TOWER", "", 38.5, -98.5, { elevationM: 560 });
add("MONTEREY BAY LIGHT", "", 36.7, -121.95);
add("POTOMAC PIER", "", 38.0, -76.455, { days: 60 });
add("LAKE MICHIGAN BUOY", "", 43.0, -87.6, { elevationM: 176, days: 60 });
add("PACIFIC BUOY", "", 40.0, -135.0, { days: 90 });
add("ATLANTIC BOUY", "", 33.0, -72.0, { days: 90 });
add("GULF PLATFORM", "", 26.5, -91.0, { days: 90 });
add("NORTH SEA PLATFORM", "", 57.0, 2.0, { days: 5 });
add("OVERSEAS BASE", "", 40.4, -3.6, { elevationM: 600, days: 5 });
add("MISPLACED PEAK", "", -40.0, -120.0, { elevationM: 900, days: 5 });
add("PLACEHOLDER", "", 0, 0, { days: 5 });
add("NO POSITION", "", undefined, undefined, { days: 5 });
add("PARIS FIELD", "", 48.7, 2.4, { country: "FR", usaf: "071490", days: 30 });
add("TORONTO FIELD", "ON", 43.7, -79.6, { country: "CA", days: 30 });

function recordings({ station, year, days }: (typeof plan)[number]): string[] {
  const rows = datesOf(year)
    .slice(0, days)
    .map((date) => {
      const atSea = /BUOY|BOUY|PLATFORM/.test(station.name);
      const rain = atSea ? NO_GAUGE : rainOn({ lat: station.lat ?? 40, lon: station.lon ?? -100 }, date.month, random);
      return fixedRow({ ...station, ...date, ...rain });
    });
  // As in real downloads, a few rows come twice.
  return [FIXED_HEADER, ...rows, ...(station.usaf.endsWith("00") ? rows.slice(0, 2) : [])];
}

function write(path: string, lines: readonly string[]): void {
  mkdirSync(packagePath(`fixtures/${path.split("/")[0]}`), { recursive: true });
  writeFileSync(packagePath(`fixtures/${path}`), `${lines.join("\n")}\n`);
}

const stations = plan.map(({ station }) => station);
const repeats = [...stations.slice(0, 5), { ...stations[5]!, state: "" }];
write("locations/WeatherStationLocations.csv", [STATION_HEADER, ...[...stations, ...repeats].map(stationRow)]);
for (const year of YEARS)
  write(`recordings/${year}.txt`, plan.filter((entry) => entry.year === year).flatMap(recordings));
