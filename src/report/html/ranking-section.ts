import { group, max } from "d3-array";
import { MONTH_NAMES } from "../../calendar.js";
import type { MonthlyAverage, RankedState } from "../../ranking/ranked-state.js";
import { grouped } from "../../wording.js";
import { html, type Markup, scroller, sortHeader } from "./markup.js";
import type { View } from "./view.js";

const BARS_HEIGHT = 22;
const INTERVAL_WIDTH = 100;
/** A longer ranking shows only its two ends. */
const MOST_ROWS = 300;
const END_ROWS = 25;

/** The bars of one colour are one path. */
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

type Heading = typeof sortHeader;

/** Sorting a part of the ranking would pass for sorting all of it, so its headings are plain. */
const plainHeader: Heading = (title, kind, className = "") =>
  html`<th scope="col" class="${kind} ${className}">${title}</th>`;

function overYears({ result, show }: View, heading: Heading): Uncertainty {
  const order = result.ranking.filter(({ longRun }) => longRun !== null).sort((a, b) => a.longRun! - b.longRun!);
  const ranks = new Map(order.map((row, i) => [row, i + 1]));
  const share = (rank: number): number => (rank - 1) / Math.max(1, order.length - 1);
  return {
    headings: html`${heading("Long-run rank", "number", "left")}${heading("Long run", "number")}`,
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

/** The first and the last ranks, with a line for each stretch that is left out. */
function ends(ranking: readonly RankedState[], line: (row: RankedState) => Markup): Markup[] {
  const ranked = ranking.filter(({ rank }) => rank !== null);
  const gap = (count: number, what: string): Markup[] =>
    count > 0 ? [html`<tr class="gap"><td></td><td colspan="9">${grouped(count)} ${what}</td></tr>`] : [];
  const top = (ranked.length > 0 ? ranked : ranking).slice(0, END_ROWS);
  const bottom = ranked.slice(END_ROWS).slice(-END_ROWS);
  return [
    ...top.map(line),
    ...gap(ranked.length - top.length - bottom.length, "more between these"),
    ...bottom.map(line),
    ...gap(ranking.length - Math.max(ranked.length, top.length), "more without a rank"),
  ];
}

export function rankingSection(view: View): Markup {
  const { result, unit, show, nameOf, noun, Noun } = view;
  const { ranking } = result;
  const isWhole = ranking.length <= MOST_ROWS;
  const heading = isWhole ? sortHeader : plainHeader;
  const isEstimated = result.settings.method === "interpolated";
  const areAlone = result.settings.regionKind === "stations";
  const uncertainty = ranking.some(({ longRun }) => longRun !== null)
    ? overYears(view, heading)
    : (isEstimated || areAlone) && ranking.every(({ differenceLow }) => differenceLow === null)
      ? undefined
      : overStations(view);
  const month = (value: number | null, name: string | null): Markup =>
    html`<td class="number" data-value="${value}">${show(value)} <span class="quiet month">${name?.slice(0, 3)}</span></td>`;
  const evidence = ({ gaugeKm, stations, readings }: RankedState): Markup => {
    const value = isEstimated ? gaugeKm : areAlone ? readings : stations;
    return html`<td class="number" data-value="${value}">${value?.toFixed(0)}</td>`;
  };
  const line = (
    row: RankedState,
  ): Markup => html`<tr><td class="number" data-value="${row.rank}">${row.rank ?? "\u2013"}</td>
      <th scope="row" data-value="${nameOf(row.state)}"><button type="button" data-choose="${row.state}">${nameOf(row.state)}</button>${row.note && html`<small>${row.note}</small>`}</th>
      <td class="number strong" data-value="${row.rank && row.difference}">${show(row.difference)}</td>
      ${uncertainty?.cells(row)}<td>${monthBars(row, view)}</td>${month(row.highest, row.highestMonth)}${month(row.lowest, row.lowestMonth)}
      <td class="number" data-value="${row.seasonality}">${row.seasonality?.toFixed(2)}</td>
      ${evidence(row)}</tr>`;
  const rows = isWhole ? ranking.map(line) : ends(ranking, line);
  const table = html`<table id="ranking"><thead><tr>${heading("Rank", "number")}${heading(Noun, "text")}${heading("Difference", "number")}
    ${uncertainty?.headings}<th scope="col">Jan to Dec</th>${heading("Wettest", "number")}${heading("Driest", "number")}
    ${heading("Seasonality", "number")}${heading(isEstimated ? "Gauge km" : areAlone ? "Readings" : "Stations", "number")}</tr></thead><tbody>${rows}</tbody></table>`;
  return html`<section><h2>The ranking</h2>
    <p>Amounts are in ${unit}. ${uncertainty?.explanation} Each ${noun}'s months are drawn to its own scale, with the <span class="key wettest"></span> wettest and
    <span class="key driest"></span> driest month marked. Seasonality is Walsh and Lawler's index: near 0 rain falls evenly through the year,
    and over 0.6 it is markedly seasonal.${isEstimated && " Gauge km is the mean distance to the nearest working gauge."}
    ${isWhole ? html`<span class="screen">Select a heading to sort.</span>` : html`The table has the two ends of the ranking, and ranking.csv has all ${grouped(ranking.length)} rows.<span class="screen scripted"> The search above finds any ${noun}.</span>`}</p>
    ${scroller("The ranking", table, isWhole && ranking.length > 100 ? "tall" : "")}</section>`;
}
