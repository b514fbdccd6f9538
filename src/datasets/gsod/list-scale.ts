import { columnKey } from "../../input/text/fields.js";
import type { Station } from "../../stations/station.js";

const SENTINEL = /^-?9{3,}(?:\.9*)?$/;

/** One row cannot tell +00150 thousandths from 150 degrees, but a list in thousandths is mostly out of range. */
function isInThousandths(stations: readonly Station[]): boolean {
  let balance = 0;
  for (const { lon } of stations) {
    if (lon && Math.abs(lon) <= 360) balance--;
    else if (lon && !SENTINEL.test(String(lon))) balance++;
  }
  return balance > 0;
}

/** Decides the scale of a whole list and applies it. */
export function toDegreesAndMetres(stations: readonly Station[], elevationColumn: string): void {
  const elevationKey = columnKey(elevationColumn);
  const perDegree = isInThousandths(stations) ? 1000 : 1;
  const unmarked = perDegree > 1 && !elevationKey.endsWith("M");
  const inTenths =
    elevationKey === "ELEV1M" || (unmarked && stations.every(({ elevationM }) => Number.isInteger(elevationM ?? 0)));
  for (const station of stations) {
    if (station.lat !== undefined) station.lat /= perDegree;
    if (station.lon !== undefined) station.lon /= perDegree;
    if (station.elevationM !== undefined && inTenths) station.elevationM /= 10;
  }
}
