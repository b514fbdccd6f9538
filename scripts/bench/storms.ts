// A synthetic year of moving storms, as 20,000 gauges book it, and rows at other places with the rain of their calendar day.
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { range } from "d3-array";
import { seededRandom } from "../../src/random.js";

const [GAUGES, DAYS, STORMS_A_DAY] = [20_000, 365, 60];
/** Within the US, from Utah to Ohio. The whole box keeps one clock, and its hills have no effect on the rain. */
const [SOUTH, NORTH, WEST, EAST] = [33, 42, -114, -84];
const BATCH = 100_000;

interface Place {
  lat: number;
  lon: number;
}

/** In degrees, hours of the year and millimetres. It starts at its place, and rains most at its centre. */
interface Storm extends Place {
  start: number;
  hours: number;
  radius: number;
  northward: number;
  eastward: number;
  perHour: number;
}

const dateOf = (day: number): string => new Date(Date.UTC(2021, 0, 1 + day)).toISOString().slice(0, 10);
const DATES = range(DAYS).map(dateOf);

/** Many small, heavy showers and a few wide, light rains. Gives those that start on each day, from two days before the year. */
function stormsByDay(): Storm[][] {
  const random = seededRandom("storms");
  return range(-2, DAYS).map((day) =>
    range(STORMS_A_DAY).map(() => {
      const radius = 0.3 + 2.2 * random() ** 3;
      return {
        lat: SOUTH - 4 + (NORTH - SOUTH + 8) * random(),
        lon: WEST - 10 + (EAST - WEST + 12) * random(),
        start: 24 * day + Math.floor(24 * random()),
        hours: 3 + Math.floor(15 * random()),
        radius,
        northward: 0.3 * (random() - 0.5),
        eastward: 0.1 + 0.3 * random(),
        perHour: (-3.5 * Math.log(1 - random())) / Math.sqrt(radius),
      };
    }),
  );
}

/** Returns the rain of the 24 hours that end at an hour of a day. */
function weather(): (place: Place, day: number, hour: number) => number {
  const storms = stormsByDay();
  const near = range(DAYS).map((day) => storms.slice(day, day + 3).flat());
  return ({ lat, lon }, day, hour) => {
    const end = 24 * day + hour;
    let rain = 0;
    for (const storm of near[day]!) {
      const last = Math.min(storm.hours, end - storm.start);
      if (lon < storm.lon - storm.radius || lon > storm.lon + storm.eastward * last + storm.radius) continue;
      for (let age = Math.max(0, end - 24 - storm.start); age < last; age++) {
        const [north, east] = [lat - storm.lat - storm.northward * age, lon - storm.lon - storm.eastward * age];
        const closeness = 1 - (north * north + east * east) / (storm.radius * storm.radius);
        if (closeness > 0) rain += storm.perHour * closeness * closeness;
      }
    }
    return rain;
  };
}

function anywhere(random: () => number): Place {
  const rounded = (from: number, to: number): number => Math.round(1e4 * (from + (to - from) * random())) / 1e4;
  return { lat: rounded(SOUTH, NORTH), lon: rounded(WEST, EAST) };
}

/** Of ten gauges, one is an airport's and three are cooperative. Six are volunteers', of whom two skip most dry days. */
function habitsOf(gauge: number): { network: string; hour: number; time: string; dryDaysReported: number } {
  const kind = gauge % 10;
  if (kind === 0) return { network: "USW", hour: 24, time: "", dryDaysReported: 1 };
  if (gauge % 50 === 1) return { network: "USC", hour: 17, time: "1700", dryDaysReported: 1 };
  if (kind < 4) return { network: "USC", hour: 7, time: "0700", dryDaysReported: 1 };
  return { network: "US1", hour: 7, time: kind === 4 ? "" : "0700", dryDaysReported: kind < 8 ? 1 : 0.2 };
}

/** Writes stations.txt and 2021.csv. A gauge errs by up to a tenth, and misses one day in fifty. */
export function writeGauges(folder: string, stateAt: (place: Place) => string): void {
  const [random, rainAt] = [seededRandom("gauges"), weather()];
  const gauges = range(GAUGES)
    .map((i) => ({ id: habitsOf(i).network + String(i).padStart(8, "0"), place: anywhere(random), ...habitsOf(i) }))
    .sort((a, b) => (a.id < b.id ? -1 : 1));
  const listed = gauges.map(
    ({ id, place }) =>
      `${id} ${place.lat.toFixed(4).padStart(8)} ${place.lon.toFixed(4).padStart(9)}  100.0 ${stateAt(place)} ${"SYNTHETIC".padEnd(44)}\n`,
  );
  writeFileSync(join(folder, "stations.txt"), listed.join(""));
  for (const [day, date] of DATES.entries()) {
    const compact = date.replaceAll("-", "");
    let text = "";
    for (const { id, place, hour, time, dryDaysReported } of gauges) {
      const tenths = Math.round(rainAt(place, day, hour) * (9 + 2 * random()));
      if (random() < 0.98 * (tenths > 0 ? 1 : dryDaysReported)) text += `${id},${compact},PRCP,${tenths},,,7,${time}\n`;
    }
    appendFileSync(join(folder, "2021.csv"), text);
  }
}

/** In no order. `truth` is in millimetres. */
export function writeSamples(path: string, rows: number): void {
  const [random, rainAt] = [seededRandom("samples"), weather()];
  const sample = (): string => {
    const [place, day] = [anywhere(random), Math.floor(DAYS * random())];
    return `${DATES[day]},${place.lat},${place.lon},${rainAt(place, day, 24).toFixed(2)}\n`;
  };
  writeFileSync(path, "date,lat,lon,truth\n");
  for (let first = 0; first < rows; first += BATCH)
    appendFileSync(path, Array.from({ length: Math.min(BATCH, rows - first) }, sample).join(""));
}
