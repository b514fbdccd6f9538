// The panel beside the map. client-details.ts fills it.
import { group, range } from "d3-array";
import { positionOf } from "../../geo/atlas.js";
import type { MonthlyAverage, RankedState } from "../../ranking/ranked-state.js";
import type { Curve, Details, StateDetails } from "./details.js";
import { html, Markup } from "./markup.js";
import type { View } from "./view.js";

/** More names than this in all would make the page heavy. */
const MOST_NAMES = 6000;

function summaryOf(row: RankedState, { show }: View): string {
  if (row.rank === null) return `${row.note[0]!.toUpperCase()}${row.note.slice(1)}.`;
  const longRun =
    row.longRun === null
      ? ""
      : ` In the long run about ${show(row.longRun)}, and rank ${row.rankLow} to ${row.rankHigh}.`;
  return `Rank ${row.rank}, with a difference of ${show(row.difference)}.${longRun}`;
}

function detailsOf(view: View): Details {
  const { result, decimals, layout, drawn, nameOf } = view;
  const yearly = group(
    result.yearly ?? [],
    ({ state }) => state,
    ({ year }) => year,
  );
  const stations = group(result.matchedStations ?? [], ({ state }) => state);
  const projections = new Map(drawn.map((region) => [region.code, layout.projectOf(region)!]));
  const curve = (months: readonly MonthlyAverage[]): Curve =>
    range(1, 13).map((wanted) => {
      const found = months.find(({ month }) => month === wanted);
      return found ? Math.round(found.average * 10 ** decimals) : null;
    });
  const ofState = (row: RankedState): StateDetails => {
    const own = (stations.get(row.state) ?? []).toSorted((a, b) => b.readings - a.readings);
    const project = projections.get(row.state);
    const spots = own
      .flatMap((station) => positionOf(station) ?? [])
      .flatMap(({ lon, lat }) => (project ? `M${project(lon, lat).map(Math.round).join(" ")}h0` : []));
    return {
      name: nameOf(row.state),
      summary: summaryOf(row, view),
      mean: curve(row.months),
      years: [...(yearly.get(row.state) ?? [])].map(([year, months]) => [year, curve(months)]),
      dots: [...new Set(spots)].join(""),
      stationCount: own.length,
      stations: own
        .slice(0, Math.ceil(MOST_NAMES / result.ranking.length))
        .map(({ id, name, readings }) => [name ? `${name} (${id})` : id, readings]),
    };
  };
  return { decimals, states: result.ranking.map((row) => [row.state, ofState(row)]) };
}

export function detailPanel(view: View): Markup {
  const json = JSON.stringify(detailsOf(view)).replaceAll("<", "\\u003c");
  return html`<aside id="detail" class="scripted" aria-live="polite"><h2></h2><p></p>
    <svg viewBox="0 0 360 210" role="img" aria-label="Its months, for each year and on average"></svg>
    <small>In ${view.unit}. Each thin line is a year, and the thick one is the mean.<span class="screen"> Choose another ${view.noun} on the map or in the table.</span></small>
    <h3></h3><ol class="screen" tabindex="0" aria-label="Its stations"></ol><script type="application/json">${new Markup(json)}</script></aside>`;
}
