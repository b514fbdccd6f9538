// How good the estimate is, where the rows went, and how far the ranks depend on the method.
import { max, median } from "d3-array";
import { DATASETS } from "../../datasets/registry.js";
import type { RankResult } from "../../jobs/rank/types.js";
import { counted, grouped } from "../../wording.js";
import { listedOutcomes } from "../phrases.js";
import { html, type Markup } from "./markup.js";
import { MOST_SLOPES, type Slopes, slopeChart } from "./slope-chart.js";
import type { View } from "./view.js";

function rowsTable(result: RankResult): Markup {
  const { rowsRead } = result;
  const lines = listedOutcomes(result).map(({ phrase, count }) => {
    const percent = (100 * count) / rowsRead;
    return html`<tr><th scope="row">${phrase}</th><td class="number">${grouped(count)}</td>
      <td class="number">${count > 0 && percent < 0.05 ? "<0.1" : percent.toFixed(1)}%</td><td class="bar"><span style="width:${percent.toFixed(2)}%"></span></td></tr>`;
  });
  return html`<table id="rows"><tbody>${lines}</tbody><tfoot><tr><th scope="row">read</th><td class="number">${grouped(rowsRead)}</td><td></td><td></td></tr></tfoot></table>`;
}

function accuracy({ result, unit, show, noun, drawn }: View): Markup {
  const { validation } = result;
  if (!validation)
    return html`<h2>How good the estimate is</h2><p>That is not known: no gauge has a neighbour to be checked against.</p>`;
  const { gauges, months, monthError, averageError, ratio, nearestKm } = validation;
  const distances = result.ranking.flatMap(({ rank, gaugeKm }) => (rank === null ? [] : (gaugeKm ?? [])));
  const km = (distance: number): string => `${grouped(Math.round(distance))} km`;
  return html`<h2>How good the estimate is</h2>
    <p>The rain at each place is estimated from the working gauges around it, allowing for height. As a test, each of
    ${counted(gauges, "gauge")} was hidden in turn and estimated from the others, for ${counted(months, "month")} in all.</p>
    <dl id="validation"><div><dt>${show(averageError)}</dt><dd>${unit} is the mean error of a month's average over the years. The ranking is made from these averages.</dd></div>
    <div><dt>${show(monthError)}</dt><dd>${unit} is the mean error of one month of one year.</dd></div>
    <div><dt>${(100 * ratio).toFixed(1)}%</dt><dd>is the estimated rain as a share of what the hidden gauges measured.</dd></div></dl>
    <p>A hidden gauge was ${km(nearestKm)} from the nearest other, on average.
    ${distances.length > 0 && `The typical ranked ${noun} is ${km(median(distances)!)} from a gauge, and the farthest ${km(max(distances)!)}.`}
    Expect larger errors far from gauges and in mountains.
    ${drawn.some(({ site }) => !site) && "These are errors at single points: the mean over an area is usually nearer the truth."}</p>`;
}

function methodMoves(
  view: View,
  { standard, gauge }: NonNullable<RankResult["comparison"]>,
): { text: Markup; chart?: Markup } {
  const { result, noun } = view;
  const { stations } = result;
  const isEstimated = result.settings.method === "interpolated";
  const text = html`<h2>How ranks move with the method</h2><p>${
    isEstimated
      ? html`The gauge method uses only the gauges inside each ${noun}. The interpolated method also uses those across its borders, and allows for the height of the land between them.`
      : html`The standard method averages every reading. ${DATASETS[result.dataset].terms.bias}
    Here ${grouped(stations.withoutGauge)} of ${counted(stations.matched, "station")} never measured any rain.
    The gauge method uses only what working gauges measured${result.settings.regionKind !== "stations" && ", and weights them partly by area"}, so it comes closer to real rainfall.`
  }</p>`;
  if (gauge.every(({ rank }) => rank === null))
    return { text: html`${text}<p>No ${noun} has enough complete months for the gauge method.</p>` };
  const slopes: Slopes = isEstimated
    ? { id: "moves", titles: ["gauge", "interpolated"], rankings: [gauge, result.ranking], largeMove: 10 }
    : { id: "moves", titles: ["standard", "gauge"], rankings: [standard, gauge], largeMove: 10 };
  if (slopes.rankings.every(({ length }) => length <= MOST_SLOPES)) return { text, chart: slopeChart(slopes, view) };
  const before = new Map(slopes.rankings[0].map(({ state, rank }) => [state, rank]));
  const move = median(slopes.rankings[1], ({ state, rank }) =>
    rank && before.get(state) ? Math.abs(rank - before.get(state)!) : undefined,
  );
  return {
    text: html`${text}${move !== undefined && html`<p>From one method to the other, the typical ${noun} moves by ${counted(Math.round(move), "place")}.</p>`}`,
  };
}

export function checksSection(view: View): Markup {
  const { result } = view;
  const estimate = result.settings.method === "interpolated" && accuracy(view);
  const moves = result.comparison && methodMoves(view, result.comparison);
  const rows = html`<h2>Where the rows went</h2><p>Every row that was read has exactly one outcome.</p>${rowsTable(result)}`;
  // The two columns come out about as long as each other.
  const [left, right] = !moves?.chart
    ? [html`${estimate}${moves?.text}`, rows]
    : estimate
      ? [html`${estimate}${rows}`, html`${moves.text}${moves.chart}`]
      : [html`${rows}${moves.text}`, moves.chart];
  return html`<section class="beside even">${[left, right].map((column) => column.text && html`<div>${column}</div>`)}</section>`;
}
