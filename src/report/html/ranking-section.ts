import { max } from "d3-array";
import { MONTH_NAMES } from "../../calendar.js";
import type { RankedState } from "../../ranking/rank-states.js";
import { html, type Markup, scroller, sortHeader } from "./markup.js";
import type { View } from "./view.js";

const BARS_HEIGHT = 22;
const INTERVAL_WIDTH = 110;

function monthBars(row: RankedState, { show }: View): Markup {
  const bars = row.months.map(({ month, average }) => {
    const name = MONTH_NAMES[month - 1];
    const height = Math.max(1, (average / (row.highest || 1)) * BARS_HEIGHT);
    const kind = row.difference && (name === row.highestMonth ? "wettest" : name === row.lowestMonth ? "driest" : "");
    return html`<rect class="${kind || ""}" x="${(month - 1) * 9}" y="${(BARS_HEIGHT - height).toFixed(1)}" width="7" height="${height.toFixed(1)}"><title>${name}: ${show(average)}</title></rect>`;
  });
  const label = row.months.map(({ month, average }) => `${MONTH_NAMES[month - 1]} ${show(average)}`).join(", ");
  return html`<svg class="months" viewBox="0 0 106 ${BARS_HEIGHT}" width="106" height="${BARS_HEIGHT}" role="img" aria-label="${label || "No readings"}">${bars}</svg>`;
}

function interval(
  { rank, difference, differenceLow: low, differenceHigh: high }: RankedState,
  top: number,
  { show }: View,
): Markup {
  if (rank === null) return html``;
  const x = (value: number): string => (4 + (value / top) * (INTERVAL_WIDTH - 8)).toFixed(1);
  return html`<svg class="interval" width="${INTERVAL_WIDTH}" height="12" aria-hidden="true"><path class="axis" d="M4 6H${INTERVAL_WIDTH - 4}"/>
    ${low !== null && html`<path d="M${x(low)} 6H${x(high!)}"/>`}<circle cx="${x(difference!)}" cy="6" r="2.6"/></svg>
    <span class="quiet">${low === null ? "few stations" : `${show(low)}\u2013${show(high)}`}</span>`;
}

export function rankingSection(view: View): Markup {
  const { result, unit, show, nameOf } = view;
  const { ranking } = result;
  const topDifference = max(ranking, ({ difference, differenceHigh }) => differenceHigh ?? difference) || 1;
  const month = (value: number | null, name: string | null): Markup =>
    html`<td class="number" data-value="${value}">${show(value)} <span class="quiet month">${name?.slice(0, 3)}</span></td>`;
  const rows = ranking.map(
    (row) => html`<tr><td class="number" data-value="${row.rank}">${row.rank ?? "\u2013"}</td>
      <th scope="row" data-value="${nameOf(row.state)}">${nameOf(row.state)}${row.note && html`<small>${row.note}</small>`}</th>
      <td class="number strong" data-value="${row.rank && row.difference}">${show(row.difference)}</td>
      <td>${monthBars(row, view)}</td><td class="nowrap">${interval(row, topDifference, view)}</td>
      ${month(row.highest, row.highestMonth)}${month(row.lowest, row.lowestMonth)}
      <td class="number" data-value="${row.seasonality}">${row.seasonality?.toFixed(2)}</td>
      <td class="number" data-value="${row.stations}">${row.stations}</td></tr>`,
  );
  const table = html`<table id="ranking"><thead><tr>${sortHeader("Rank", "number")}${sortHeader("State", "text")}${sortHeader("Difference", "number")}
    <th scope="col">Jan to Dec</th><th scope="col">90% interval</th>${sortHeader("Wettest", "number")}${sortHeader("Driest", "number")}
    ${sortHeader("Seasonality", "number")}${sortHeader("Stations", "number")}</tr></thead><tbody>${rows}</tbody></table>`;
  return html`<section><h2>The ranking</h2>
    <p>Amounts are in ${unit}. Each state's months are drawn to its own scale, with the <span class="key wettest"></span> wettest and
    <span class="key driest"></span> driest month marked. The interval shows how much the difference depends on which stations
    there are, not how it varies from year to year. Seasonality is Walsh and Lawler's index: near 0 rain falls evenly through the year,
    and over 0.6 it is markedly seasonal.<span class="screen"> Select a heading to sort.</span></p>${scroller("The ranking", table)}</section>`;
}
