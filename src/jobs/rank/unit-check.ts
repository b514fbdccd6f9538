// The last check of every form of recordings: rain that cannot be that of its place was read in the wrong unit.
import { least, median } from "d3-array";
import { isFixed } from "../../datasets/table/units.js";
import { judgeYear, type Verdict } from "../../gauges/plausible.js";
import { positionOf } from "../../geo/atlas.js";
import type { PartReport } from "../../input/scanner.js";
import type { StationRecord } from "../../recordings/records.js";
import { type AmountUnit, UNIT_NAMES, UNIT_SIZES } from "../../recordings/units.js";
import type { Station } from "../../stations/station.js";
import { counted, grouped, sampled, yearsPhrase } from "../../wording.js";

interface Gauge {
  record: StationRecord;
  site: Pick<Station, "lat" | "lon"> | undefined;
}

interface Judged extends Verdict {
  id: string;
  inYear: number;
}

const UNITS = Object.keys(UNIT_SIZES) as AmountUnit[];
const USUAL_WET_DAY_MM = 7;

/** The mix-up of two units that best explains the size of the wet days. `chosen` are the units that the run's files were read in. */
function likelyMixUp(
  { fault, wetDay }: Pick<Verdict, "fault" | "wetDay">,
  chosen: readonly AmountUnit[],
): { read: AmountUnit; meant: AmountUnit } | undefined {
  const pairs = chosen
    .flatMap((read) => UNITS.map((meant) => ({ read, meant, factor: UNIT_SIZES[meant] / UNIT_SIZES[read] })))
    .filter(({ factor }) => (fault === "wet" ? factor < 1 : factor > 1));
  return least(pairs, ({ factor }) => Math.abs(Math.log((wetDay * factor) / USUAL_WET_DAY_MM)));
}

function shown(mm: number): string {
  return `${mm < 100 ? Number(mm.toPrecision(2)) : grouped(Number(mm.toPrecision(3)))} mm`;
}

function warningFor(odd: readonly Judged[], all: readonly Judged[], chosen: readonly AmountUnit[]): string {
  const { fault } = odd[0]!;
  const [year, wetDay] = [median(odd, (one) => one.year)!, median(odd, (one) => one.wetDay)!];
  const ids = [...new Set(odd.map(({ id }) => id))].sort();
  const years = [...new Set(odd.map(({ inYear }) => inYear))].sort((a, b) => a - b);
  const when = all.some(({ inYear }) => !years.includes(inYear)) ? ` in ${yearsPhrase(years)}` : "";
  const finding =
    `The rain of ${counted(ids.length, "gauge")} (${sampled(ids, 3)})${when} is implausibly ${fault === "wet" ? "high" : "low"}: ` +
    `about ${shown(year)} a year, and ${shown(wetDay)} on a wet day.`;
  const mixUp = likelyMixUp({ fault, wetDay }, chosen);
  if (!mixUp) return `${finding} Check the gauges and the unit of their amounts. --input-units sets that of a table.`;
  const flag = `--input-units ${mixUp.meant}`;
  const remedy =
    odd.length * 10 >= all.length * 9
      ? `If so, pass ${flag}.`
      : `If all are, pass ${flag}. If only these are, convert them.`;
  return `${finding} The amounts were read as ${UNIT_NAMES[mixUp.read]}, and may be ${UNIT_NAMES[mixUp.meant]}. ${remedy}`;
}

/** At most one warning for too much rain, and one for too little. */
export function implausibleRain(gauges: readonly Gauge[], reports: readonly PartReport[]): string[] {
  const open = reports.filter(({ rows, counts }) => rows > 0 && !isFixed(counts));
  const chosen = UNITS.filter((unit) => open.some(({ assumed }) => assumed?.unit === unit));
  const judged = gauges.flatMap(({ record: { id, years }, site }) => {
    const place = positionOf(site ?? {});
    // NOAA's own formats keep their unit from year to year, so of those one year is enough.
    return years.slice(chosen.length > 0 ? 0 : -1).flatMap(({ year, days }): Judged[] => {
      const verdict = judgeYear(days, place);
      return verdict ? [Object.assign(verdict, { id, inYear: year })] : [];
    });
  });
  return ["wet", "dry"].flatMap((fault) => {
    const faulty = judged.filter((one) => one.fault === fault);
    const isOfRun = faulty.length * 2 > judged.length && (fault === "wet" || likelyMixUp(faulty[0]!, chosen));
    const odd = isOfRun ? faulty : faulty.filter(({ isPlain }) => isPlain);
    return odd.length > 0 ? [warningFor(odd, judged, chosen)] : [];
  });
}
