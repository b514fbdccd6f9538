import { positionOf } from "../../geo/atlas.js";
import type { Audit, AuditedStation } from "../../jobs/rank-types.js";
import { counted, grouped } from "../../wording.js";
import { inferenceEffects } from "../audit-text.js";
import { html, type Markup, scroller, sortHeader } from "./markup.js";
import { methodSymbol, stationMap } from "./station-map.js";
import type { View } from "./view.js";

function auditTable(stations: readonly AuditedStation[]): Markup {
  const rows = stations.map((station, i) => {
    const name = station.name || "(no name)";
    return {
      readings: station.readings ?? 0,
      placed: station.state !== undefined,
      row: html`<tr><th scope="row" data-value="${name}">${positionOf(station) ? html`<button type="button" data-station="station-${i}">${name}</button>` : name}
        <small>${station.id}. ${station.reason}</small></th><td data-value="${station.state}">${station.state ?? "\u2013"}</td>
        <td class="nowrap" data-value="${station.method}">${methodSymbol(station.method)}${station.method}</td>
        <td class="number" data-value="${station.readings}">${grouped(station.readings ?? 0)}</td></tr>`,
    };
  });
  // The stations that bear on the ranking come first.
  rows.sort((a, b) => b.readings - a.readings || Number(b.placed) - Number(a.placed));
  return html`<table id="audit"><thead><tr>${sortHeader("Station", "text")}${sortHeader("State", "text")}${sortHeader("Method", "text")}
    ${sortHeader("Readings", "number")}</tr></thead><tbody>${rows.map(({ row }) => row)}</tbody></table>`;
}

function effects({ result, show, nameOf, unit }: View, audit: Audit): Markup {
  const changed = inferenceEffects(result.ranking, audit).filter(
    ({ now, without }) =>
      now.rank !== without?.rank || now.readings !== without.readings || now.difference !== without.difference,
  );
  if (changed.length === 0)
    return html`<p>None: every state has the same readings and rank without the inferred stations.</p>`;
  const number = (value: number | null | undefined, text: string): Markup =>
    html`<td class="number" data-value="${value}">${text || "\u2013"}</td>`;
  const rows = changed.map(({ now, without }) => {
    const added = now.readings - (without?.readings ?? 0);
    return html`<tr><th scope="row" data-value="${nameOf(now.state)}">${nameOf(now.state)}</th>${number(added, grouped(added))}
      ${number(without?.rank, String(without?.rank ?? ""))}${number(now.rank, String(now.rank ?? ""))}
      ${number(without?.difference, show(without?.difference))}${number(now.difference, show(now.difference))}</tr>`;
  });
  const headers = ["Readings added", "Rank without", "Rank with", "Difference without", "Difference with"].map(
    (title) => sortHeader(title, "number"),
  );
  const table = html`<table id="effects"><thead><tr>${sortHeader("State", "text")}${headers}</tr></thead><tbody>${rows}</tbody></table>`;
  return html`<p>The states that the inferred stations change, with differences in ${unit}. The others keep their readings and their rank.</p>
    ${scroller("The effect of inference", table)}`;
}

export function inferenceSection(view: View, audit: Audit): Markup {
  const { stations } = audit;
  if (stations.length === 0)
    return html`<section><h2>Stations without a state tag</h2><p>There are none in this station list.</p></section>`;
  const placed = stations.filter(({ state }) => state);
  return html`<section><h2>Stations without a state tag</h2>
    <p>The audit covers ${counted(stations.length, "US station")}. ${grouped(placed.length)} got a state or an ocean, and
    ${grouped(placed.filter(({ readings }) => readings).length)} of those have readings in this run.<span class="print"> audit.csv lists each one.</span></p>
    <div class="beside">${stationMap(view, stations)}<div class="screen audit"><a class="skip" href="#effect">Skip the audit table</a>
    <label>Search the audit <input id="search" type="search" placeholder="name, id, state or method" autocomplete="off"></label>
    <output id="matches" for="search">${counted(stations.length, "station")}</output>${scroller("The audit", auditTable(stations), "tall")}</div></div>
    ${!view.result.settings.customRegions && html`<h3 id="effect" tabindex="-1">The effect on each state</h3>${effects(view, audit)}`}</section>`;
}
