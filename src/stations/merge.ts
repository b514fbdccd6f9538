import { compareText, counted, sampled } from "../wording.js";
import type { ListedStation } from "./station.js";

/** Negative when `a` is the better row for a station. It never depends on which of the two came first. */
function compareRows(a: ListedStation, b: ListedStation): number {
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
  for (const row of rows) {
    const held = best.get(row.id);
    if (held?.state && row.state && held.state !== row.state) disputed.add(row.id);
    if (!held || compareRows(row, held) < 0) best.set(row.id, row);
  }
  const stations = [...best.values()].sort((a, b) => compareText(a.id, b.id));
  if (disputed.size === 0) return { stations, warnings: [] };
  const choices = [...disputed].sort().map((id) => `${id} is ${best.get(id)!.state}`);
  const warning =
    `The station list gives more than one state to ${counted(disputed.size, "station")}. ` +
    `The row that ends last was used: ${sampled(choices)}. Use --overrides to choose another state.`;
  return { stations, warnings: [warning] };
}
