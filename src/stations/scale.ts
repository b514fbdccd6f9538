import type { Station } from "./station.js";

const HIGHEST_LAND_M = 8900;
const LOWEST_LAND_M = -450;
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

/** Decides the scale of a whole list and applies it, dropping elevations that are sentinels. `elevationKey` is from the header. */
export function toDegreesAndMetres(stations: readonly Station[], elevationKey: string): void {
  const perDegree = isInThousandths(stations) ? 1000 : 1;
  const unmarked = perDegree > 1 && !elevationKey.endsWith("M");
  const inTenths =
    elevationKey === "ELEV1M" || (unmarked && stations.every(({ elevationM }) => Number.isInteger(elevationM ?? 0)));
  for (const station of stations) {
    if (station.lat !== undefined) station.lat /= perDegree;
    if (station.lon !== undefined) station.lon /= perDegree;
    const metres = (station.elevationM ?? Number.NaN) / (inTenths ? 10 : 1);
    station.elevationM = metres > LOWEST_LAND_M && metres < HIGHEST_LAND_M ? metres : undefined;
  }
}
