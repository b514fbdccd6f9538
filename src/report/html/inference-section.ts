import { positionOf } from "../../geo/atlas.js";
import type { Audit, AuditedStation } from "../../jobs/rank/types.js";
import { counted, grouped } from "../../wording.js";
import { inferenceEffects } from "../audit-text.js";
import { methodSymbol, stationMap } from "./map/station-map.js";
import { html, type Markup, scroller, sortHeader } from "./markup.js";
import { type Slopes, slopeChart } from "./slope-chart.js";
import type { View } from "./view.js";

/** With `nameOf` the table is of the user's regions, and has no map beside it. */
function auditTable(stations: readonly AuditedStation[], nameOf?: View["nameOf"]): Markup {
  const hasMap = nameOf === undefined;
  const rows = stations.map((station, i) => {
    const name = station.name || station.id;
    const place = station.state && nameOf ? nameOf(station.state) : station.state;
    return {
      readings: station.readings ?? 0,
      placed: station.state !== undefined,
      row: html`<tr><th scope="row" data-value="${name}">${hasMap && positionOf(station) ? html`<button type="button" data-station="station-${i}">${name}</button>` : name}
        <small>${station.id}. ${station.reason}${station.doubt && html` <span class="doubt">Doubt: ${station.doubt}</span>`}</small></th><td data-value="${place}">${place ?? "\u2013"}</td>
        <td class="nowrap" data-value="${station.method}">${hasMap && methodSymbol(station.method)}${station.method}</td>
        <td class="number" data-value="${station.readings}">${grouped(station.readings ?? 0)}</td></tr>`,
    };
  });
  // The stations that bear on the ranking come first.
  rows.sort((a, b) => b.readings - a.readings || Number(b.placed) - Number(a.placed));
  return html`<table id="audit"><thead><tr>${sortHeader("Station", "text")}${sortHeader(hasMap ? "State" : "Region", "text")}${sortHeader("Method", "text")}
    ${sortHeader("Readings", "number")}</tr></thead><tbody>${rows.map(({ row }) => row)}</tbody></table>`;
}

function effects(view: View, audit: Audit): Markup {
  const { result, show, nameOf, unit } = view;
  const all = inferenceEffects(result.ranking, audit).map((effect) => ({
    ...effect,
    added: effect.now.readings - (effect.without?.readings ?? 0),
  }));
  const gained = all.filter(({ added }) => added > 0).sort((a, b) => b.added - a.added);
  if (gained.length === 0) return html`<p>None: no state gained a reading from the inferred stations.</p>`;
  const change = (from: string, to: string): Markup =>
    html`<td class="number">${from || "\u2013"} \u2192 ${to || "\u2013"}</td>`;
  const rows = gained.map(
    ({
      now,
      without,
      added,
    }) => html`<tr><th scope="row" data-value="${nameOf(now.state)}">${nameOf(now.state)}</th><td class="number" data-value="${added}">${grouped(added)}</td>
      ${change(String(without?.rank ?? ""), String(now.rank ?? ""))}${change(show(without?.difference), show(now.difference))}</tr>`,
  );
  const table = html`<table id="effects"><thead><tr>${sortHeader("State", "text")}${sortHeader("Readings added", "number")}
    <th scope="col" class="number">Rank</th><th scope="col" class="number">Difference</th></tr></thead><tbody>${rows}</tbody></table>`;
  const hasMoves = all.some(({ now, without }) => now.rank !== (without?.rank ?? null));
  const slopes: Slopes = {
    id: "inferred-moves",
    titles: [result.dataset === "table" ? "the list alone" : "tags alone", "with inference"],
    rankings: [audit.rankingWithout, result.ranking],
    largeMove: 3,
  };
  return html`<div class="beside"><div><p>The states that gained readings, with differences in ${unit}.
    ${hasMoves ? "Others move only because these pass them." : "No rank changes."}</p>${scroller("The effect of inference", table)}</div>${hasMoves && slopeChart(slopes, view)}</div>`;
}

const MOST_LISTED = 500;

/** Most stations simply lie in a region, so only the others are listed. */
export function regionAuditSection({ nameOf }: View, { stations }: Audit): Markup {
  const placed = stations.filter(({ state }) => state);
  const odd = placed.filter(({ method, doubt }) => method !== "polygon" || doubt).slice(0, MOST_LISTED);
  return html`<section><h2>Stations and regions</h2>
    <p>Of ${counted(stations.length, "station")} with rows, ${grouped(placed.length)} got a region. audit.csv has each decision.
    ${odd.length > 0 && "These lie just off a coast or near a border, or were set by hand."}</p>${odd.length > 0 && scroller("The audit", auditTable(odd, nameOf), "tall")}</section>`;
}

export function inferenceSection(view: View, audit: Audit): Markup {
  const { stations } = audit;
  const title = view.result.dataset === "table" ? "Stations placed by their position" : "Stations without a state tag";
  if (stations.length === 0)
    return html`<section><h2>${title}</h2><p>There are none in this station list.</p></section>`;
  const placed = stations.filter(({ state }) => state);
  return html`<section><h2>${title}</h2>
    <p>The audit covers ${counted(stations.length, "US station")}. ${grouped(placed.length)} got a state or an ocean, and
    ${grouped(placed.filter(({ readings }) => readings).length)} of those have readings in this run.<span class="print"> audit.csv lists each one.</span></p>
    <div class="beside">${stationMap(view, stations)}<div class="screen audit"><a class="skip" href="#effect">Skip the audit table</a>
    <label>Search the audit <input id="search" type="search" placeholder="name, id, state or method" autocomplete="off"></label>
    <output id="matches" for="search">${counted(stations.length, "station")}</output>${scroller("The audit", auditTable(stations), "tall")}</div></div>
    <h3 id="effect" tabindex="-1">The effect on each state</h3>${effects(view, audit)}</section>`;
}
