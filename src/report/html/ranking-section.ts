import { group, max } from "d3-array";
import { MONTH_NAMES } from "../../calendar.js";
import type { MonthlyAverage, RankedState } from "../../ranking/ranked-state.js";
import { html, type Markup, scroller, sortHeader } from "./markup.js";
import type { View } from "./view.js";

const BARS_HEIGHT = 22;
const INTERVAL_WIDTH = 100;

/** The bars of one colour are one path, which keeps a table of 3,000 counties light. */
function monthBars(row: RankedState, { show }: View): Markup {
  const kindOf = ({ month }: MonthlyAverage): string => {
    const name = row.difference ? MONTH_NAMES[month - 1] : "";
    return name === row.highestMonth ? "wettest" : name === row.lowestMonth ? "driest" : "";
  };
  const bar = ({ month, average }: MonthlyAverage): string =>
    `M${(month - 1) * 9} ${BARS_HEIGHT}h7v-${Math.max(1, Math.round((average / (row.highest || 1)) * BARS_HEIGHT))}h-7z`;
  const paths = [...group(row.months, kindOf)].map(
    ([kind, months]) => html`<path class="${kind}" d="${months.map(bar).join("")}"/>`,
  );
  const label = row.months
    .map(({ month, average }) => `${MONTH_NAMES[month - 1]!.slice(0, 3)} ${show(average)}`)
    .join(", ");
  return html`<svg class="months" viewBox="0 0 106 ${BARS_HEIGHT}" width="106" height="${BARS_HEIGHT}" role="img"><title>${label || "No readings"}</title>${paths}</svg>`;
}

/** A bar from `low` to `high` with a dot, each as a share of the width. */
function interval(dot: number, low: number | undefined, high: number | undefined, text: string): Markup {
  const x = (share: number): string => (4 + share * (INTERVAL_WIDTH - 8)).toFixed(1);
  return html`<svg class="interval" width="${INTERVAL_WIDTH}" height="12" aria-hidden="true"><path class="axis" d="M4 6H${INTERVAL_WIDTH - 4}"/>
    ${low !== undefined && html`<path d="M${x(low)} 6H${x(high!)}"/>`}<circle cx="${x(dot)}" cy="6" r="2.6"/></svg> <span class="quiet">${text}</span>`;
}

/** The headings and the cells that show how sure a state's place is. */
interface Uncertainty {
  headings: Markup;
  cells(row: RankedState): Markup;
  explanation: string;
}

function overYears({ result, show }: View): Uncertainty {
  const order = result.ranking.filter(({ longRun }) => longRun !== null).sort((a, b) => a.longRun! - b.longRun!);
  const ranks = new Map(order.map((row, i) => [row, i + 1]));
  const share = (rank: number): number => (rank - 1) / Math.max(1, order.length - 1);
  return {
    headings: html`${sortHeader("Long-run rank", "number", "left")}${sortHeader("Long run", "number")}`,
    cells(row) {
      const { longRun, longRunLow, longRunHigh, rankLow: low, rankHigh: high } = row;
      if (low === null || high === null) return html`<td></td><td></td>`;
      return html`<td class="nowrap" data-value="${ranks.get(row)}">${interval(share(ranks.get(row)!), share(low), share(high), low === high ? `${low}` : `${low}\u2013${high}`)}</td>
        <td class="number" data-value="${longRun}">${show(longRun)} <span class="quiet">${show(longRunLow)}\u2013${show(longRunHigh)}</span></td>`;
    },
    explanation:
      "Weather widens the difference of a short record. The long run estimates what a long record would show, and it and its rank have 90% intervals.",
  };
}

function overStations({ result, show }: View): Uncertainty {
  const top = max(result.ranking, ({ difference, differenceHigh }) => differenceHigh ?? difference) || 1;
  return {
    headings: html`<th scope="col">90% interval</th>`,
    cells({ rank, difference, differenceLow: low, differenceHigh: high }) {
      if (rank === null) return html`<td></td>`;
      const dot = difference! / top;
      return html`<td class="nowrap">${low === null ? interval(dot, undefined, undefined, "few stations") : interval(dot, low / top, high! / top, `${show(low)}\u2013${show(high)}`)}</td>`;
    },
    explanation:
      "The interval shows how much the difference depends on which stations there are, not how it varies from year to year.",
  };
}

export function rankingSection(view: View): Markup {
  const { result, unit, show, nameOf, noun, Noun } = view;
  const { ranking } = result;
  const uncertainty = ranking.some(({ longRun }) => longRun !== null) ? overYears(view) : overStations(view);
  const month = (value: number | null, name: string | null): Markup =>
    html`<td class="number" data-value="${value}">${show(value)} <span class="quiet month">${name?.slice(0, 3)}</span></td>`;
  const rows = ranking.map(
    (row) => html`<tr><td class="number" data-value="${row.rank}">${row.rank ?? "\u2013"}</td>
      <th scope="row" data-value="${nameOf(row.state)}"><button type="button" data-choose="${row.state}">${nameOf(row.state)}</button>${row.note && html`<small>${row.note}</small>`}</th>
      <td class="number strong" data-value="${row.rank && row.difference}">${show(row.difference)}</td>
      ${uncertainty.cells(row)}<td>${monthBars(row, view)}</td>${month(row.highest, row.highestMonth)}${month(row.lowest, row.lowestMonth)}
      <td class="number" data-value="${row.seasonality}">${row.seasonality?.toFixed(2)}</td>
      <td class="number" data-value="${row.stations}">${row.stations}</td></tr>`,
  );
  const table = html`<table id="ranking"><thead><tr>${sortHeader("Rank", "number")}${sortHeader(Noun, "text")}${sortHeader("Difference", "number")}
    ${uncertainty.headings}<th scope="col">Jan to Dec</th>${sortHeader("Wettest", "number")}${sortHeader("Driest", "number")}
    ${sortHeader("Seasonality", "number")}${sortHeader("Stations", "number")}</tr></thead><tbody>${rows}</tbody></table>`;
  return html`<section><h2>The ranking</h2>
    <p>Amounts are in ${unit}. ${uncertainty.explanation} Each ${noun}'s months are drawn to its own scale, with the <span class="key wettest"></span> wettest and
    <span class="key driest"></span> driest month marked. Seasonality is Walsh and Lawler's index: near 0 rain falls evenly through the year,
    and over 0.6 it is markedly seasonal.<span class="screen"> Select a heading to sort.</span></p>${scroller("The ranking", table, ranking.length > 100 ? "tall" : "")}</section>`;
}
