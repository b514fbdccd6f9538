import { compareText, counted, sampled } from "../wording.js";
import type { ListedStation } from "./station.js";

/** Negative when `a` is the better row for a station. It never depends on which of the two came first. */
export function compareRows(a: ListedStation, b: ListedStation): number {
  return (
    Number(!a.state) - Number(!b.state) ||
    Number(!a.lat && !a.lon) - Number(!b.lat && !b.lon) ||
    compareText(b.end, a.end) ||
    compareText(a.state ?? "", b.state ?? "") ||
    compareText(a.name, b.name) ||
    (a.lat ?? 999) - (b.lat ?? 999) ||
    (a.lon ?? 999) - (b.lon ?? 999) ||
    (a.elevationM ?? 9999) - (b.elevationM ?? 9999)
  );
}

/** Keeps one row a station: a tagged one, then one with a position, then the one whose record ends last. */
export function mergeRows(rows: readonly ListedStation[]): { stations: ListedStation[]; warnings: string[] } {
  const best = new Map<string, ListedStation>();
  const disputed = new Set<string>();
  const moved = new Set<string>();
  for (const row of rows) {
    const held = best.get(row.id);
    if (held?.state && row.state && held.state !== row.state) disputed.add(row.id);
    // NOAA's lists say which row is the latest. Others do not.
    if (row.mayBeAbroad && held?.lat && row.lat && (held.lat !== row.lat || held.lon !== row.lon)) moved.add(row.id);
    if (!held || compareRows(row, held) < 0) best.set(row.id, row);
  }
  const stations = [...best.values()].sort((a, b) => compareText(a.id, b.id));
  const chosen = (ids: Set<string>, choice: (station: ListedStation) => string): string =>
    sampled([...ids].sort().map((id) => `${id} is ${choice(best.get(id)!)}`));
  const warnings: string[] = [];
  if (disputed.size > 0)
    warnings.push(
      `The station list gives more than one state to ${counted(disputed.size, "station")}. ` +
        `The row that ends last was used: ${chosen(disputed, ({ state }) => state!)}. Use --overrides to choose another state.`,
    );
  if (moved.size > 0)
    warnings.push(
      `The station list gives more than one position to ${counted(moved.size, "station")}. ` +
        `In this run ${chosen(moved, ({ lat, lon }) => `at ${lat} ${lon}`)}. Keep one row for each id.`,
    );
  return { stations, warnings };
}
