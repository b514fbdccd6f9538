// The panel beside the map, and the search that leads to it. client/details.ts fills the panel.
import { group } from "d3-array";
import { MONTH_NAMES } from "../../calendar.js";
import { positionOf } from "../../geo/atlas.js";
import type { MatchedStation } from "../../jobs/rank/types.js";
import type { RankedState } from "../../ranking/ranked-state.js";
import { counted, grouped } from "../../wording.js";
import { type Curve, type Details, pack, type RegionDetails, type StationDetails } from "./details.js";
import type { Project } from "./map/outline.js";
import { html, Markup } from "./markup.js";
import type { View } from "./view.js";

/** More names than this in all would make the page heavy. */
const MOST_NAMES = 6000;

function summaryOf(row: RankedState, rankCount: number, isSite: boolean, { show, result }: View): string {
  const sentences: string[] = [];
  if (row.rank !== null) {
    sentences.push(`Rank ${grouped(row.rank)} of ${grouped(rankCount)}, with a difference of ${show(row.difference)}.`);
    if (row.longRun !== null)
      sentences.push(
        `In the long run about ${show(row.longRun)}, and rank ${grouped(row.rankLow!)} to ${grouped(row.rankHigh!)}.`,
      );
  }
  if (row.note) sentences.push(`${row.note[0]!.toUpperCase()}${row.note.slice(1)}.`);
  if (row.gaugeKm !== null && row.stations > 0) {
    const distance = `${grouped(Math.round(row.gaugeKm))} km away${isSite ? "" : " on average"}`;
    sentences.push(`Estimated from ${counted(row.stations, "gauge")}, the nearest ${distance}.`);
  }
  if (result.settings.regionKind === "stations")
    sentences.push(`From ${counted(row.readings, "reading")} of station ${row.state}.`);
  return sentences.join(" ");
}

function stationsOf(own: readonly MatchedStation[], project: Project | undefined, most: number): StationDetails {
  const spots = own
    .flatMap((station) => positionOf(station) ?? [])
    .flatMap(({ lon, lat }) => (project ? `M${project(lon, lat).map(Math.round).join(" ")}h0` : []));
  return {
    count: own.length,
    dots: [...new Set(spots)].join(""),
    listed: own
      .toSorted((a, b) => b.readings - a.readings)
      .slice(0, most)
      .map(({ id, name, readings }) => [name ? `${name} (${id})` : id, readings]),
  };
}

function detailsOf(view: View): Details {
  const { result, decimals, geography, layout, drawn, nameOf } = view;
  const { ranking, years, settings } = result;
  const matchedStations = settings.regionKind === "stations" ? [] : (result.matchedStations ?? []);
  const yearly = group(result.yearly ?? [], ({ state }) => state);
  const stations = group(matchedStations, ({ state }) => state);
  const mostListed = matchedStations.length <= MOST_NAMES ? MOST_NAMES : Math.ceil(MOST_NAMES / stations.size);
  const regions = new Map(drawn.map((region) => [region.code, region]));
  const rankCount = ranking.filter(({ rank }) => rank !== null).length;
  const stateNames = new Map(geography.homeLand.map(({ code, name }) => [code, name]));
  const named = (code: string): Pick<RegionDetails, "code" | "name" | "alias"> => {
    const name = nameOf(code);
    return { code, name, alias: stateNames.get(name.split(", ").at(-1)!) };
  };
  const monthsOf = ({ state, months }: RankedState): string => {
    if (months.length === 0) return "";
    const amounts: Curve = new Array(12 * (1 + years.length)).fill(null);
    for (const { month, average } of months) amounts[month - 1] = Math.round(average * 10 ** decimals);
    for (const { year, month, average } of yearly.get(state) ?? [])
      amounts[12 * (1 + years.indexOf(year)) + month - 1] = Math.round(average * 10 ** decimals);
    return pack(amounts);
  };
  const listed = ranking.map((row): RegionDetails => {
    const [region, own] = [regions.get(row.state), stations.get(row.state)];
    return {
      ...named(row.state),
      rank: row.rank,
      summary: summaryOf(row, rankCount, region?.site !== undefined, view),
      months: monthsOf(row),
      stations: own && stationsOf(own, region && layout.projectOf(region), mostListed),
    };
  });
  const codes = new Set(ranking.map(({ state }) => state));
  const others = [...regions.keys()]
    .filter((code) => !codes.has(code))
    .map((code) => ({ ...named(code), rank: null, summary: "Not ranked: it has no readings.", months: "" }));
  return { decimals, years, regions: [...listed, ...others] };
}

export function searchBox({ result, noun, nameOf }: View): Markup {
  const [first] = result.ranking;
  return html`<div class="find screen scripted"><input id="find" type="search" role="combobox" aria-label="Find a ${noun}"
    aria-controls="found" aria-expanded="false" aria-autocomplete="list" autocomplete="off" spellcheck="false"
    placeholder="Find a ${noun}${first && `, such as ${nameOf(first.state)}`}">
    <div class="results" hidden><ul id="found" role="listbox" aria-label="Matches"></ul><small role="status"></small></div></div>`;
}

export function detailPanel(view: View): Markup {
  const json = JSON.stringify(detailsOf(view)).replaceAll("<", "\\u003c");
  const months = MONTH_NAMES.map((name) => html`<div><dt>${name.slice(0, 3)}</dt><dd></dd></div>`);
  return html`<aside id="detail" class="scripted"><div aria-live="polite"><h2></h2><p></p></div>
    <div class="rain"><svg viewBox="0 0 360 210" role="img" aria-label="Its months, for each year and on average"></svg>
    <small>In ${view.unit}. Each thin line is a year, and the thick one is the mean.</small>
    <select aria-label="The year whose months are listed" autocomplete="off"></select><dl>${months}</dl></div>
    <h3></h3><ol class="screen" tabindex="0" aria-label="Its stations"></ol><script type="application/json">${new Markup(json)}</script></aside>`;
}
