// Where the rows went, and how far the ranks depend on the method.
import { DATASETS } from "../../datasets/registry.js";
import type { RankResult } from "../../jobs/rank-types.js";
import { counted, grouped } from "../../wording.js";
import { listedOutcomes } from "../phrases.js";
import { html, type Markup } from "./markup.js";
import type { View } from "./view.js";

const ROW_HEIGHT = 14;
/** A move of this many places or more is drawn in colour. */
const LARGE_MOVE = 10;

function rowsTable(result: RankResult): Markup {
  const { rowsRead } = result;
  const lines = listedOutcomes(result).map(({ phrase, count }) => {
    const percent = (100 * count) / rowsRead;
    return html`<tr><th scope="row">${phrase}</th><td class="number">${grouped(count)}</td>
      <td class="number">${count > 0 && percent < 0.05 ? "<0.1" : percent.toFixed(1)}%</td><td class="bar"><span style="width:${percent.toFixed(2)}%"></span></td></tr>`;
  });
  return html`<table id="rows"><tbody>${lines}</tbody><tfoot><tr><th scope="row">read</th><td class="number">${grouped(rowsRead)}</td><td></td><td></td></tr></tfoot></table>`;
}

function slopeChart({ standard, gauge }: NonNullable<RankResult["comparison"]>, { nameOf }: View): Markup {
  const y = (rank: number): number => 22 + rank * ROW_HEIGHT;
  const moves = standard.map(({ state, rank: from }) => ({
    state,
    from,
    to: gauge.find((row) => row.state === state)?.rank ?? null,
  }));
  if (moves.every(({ to }) => to === null))
    return html`<p>No state has enough complete months for the gauge method.</p>`;
  const lines = moves
    .filter(({ from, to }) => from ?? to)
    .map(({ state, from, to }) => {
      const kind = from === null || to === null || Math.abs(to - from) < LARGE_MOVE ? "" : to < from ? "up" : "down";
      return html`<g class="${kind}"><title>${nameOf(state)}: ${from ?? "not ranked"} by the standard method, ${to ?? "not ranked"} by the gauge method</title>
      ${from && to && html`<path d="M124 ${y(from)}L276 ${y(to)}"/>`}
      ${from && html`<text x="118" y="${y(from)}" text-anchor="end">${nameOf(state)} ${from}</text>`}${to && html`<text x="282" y="${y(to)}">${to} ${nameOf(state)}</text>`}</g>`;
    });
  const height = y(Math.max(...moves.flatMap(({ from, to }) => [from ?? 0, to ?? 0])) + 1);
  return html`<svg id="moves" viewBox="-14 0 428 ${height}" role="img" aria-label="Each state's rank by the standard and by the gauge method">
    <text class="strong" x="118" y="12" text-anchor="end">standard</text><text class="strong" x="282" y="12">gauge</text>${lines}</svg>`;
}

export function checksSection(view: View): Markup {
  const { result } = view;
  const { stations, comparison } = result;
  return html`<section class="beside even"><div><h2>Where the rows went</h2><p>Every row that was read has exactly one outcome.</p>${rowsTable(result)}
    <h2>How ranks move with the method</h2>
    <p>The standard method averages every reading. ${DATASETS[result.dataset].terms.bias}
    Here ${grouped(stations.withoutGauge)} of ${counted(stations.matched, "station")} never measured any rain.
    The gauge method uses only what working gauges measured, and weights them partly by area, so it comes closer to real rainfall.</p>
    <p>The chart joins each state's two ranks. A solid blue line marks a state that is ${LARGE_MOVE} or more places more stable by the gauge
    method, and a dashed orange line one that is as much less stable.</p></div>${comparison && html`<figure>${slopeChart(comparison, view)}</figure>`}</section>`;
}
