// Where the rows went, and how far the ranks depend on the method.

import { DATASETS } from "../../datasets/registry.js";
import type { RankResult } from "../../jobs/rank/types.js";
import { counted, grouped } from "../../wording.js";
import { listedOutcomes } from "../phrases.js";
import { html, type Markup } from "./markup.js";
import { MOST_SLOPES, slopeChart } from "./slope-chart.js";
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

function methodMoves({ standard, gauge }: NonNullable<RankResult["comparison"]>, view: View): Markup | false {
  if (gauge.every(({ rank }) => rank === null))
    return html`<p>No ${view.noun} has enough complete months for the gauge method.</p>`;
  return (
    standard.length <= MOST_SLOPES &&
    slopeChart({ id: "moves", titles: ["standard", "gauge"], rankings: [standard, gauge], largeMove: 10 }, view)
  );
}

export function checksSection(view: View): Markup {
  const { result } = view;
  const { stations, comparison } = result;
  return html`<section class="beside even"><div><h2>Where the rows went</h2><p>Every row that was read has exactly one outcome.</p>${rowsTable(result)}
    <h2>How ranks move with the method</h2>
    <p>The standard method averages every reading. ${DATASETS[result.dataset].terms.bias}
    Here ${grouped(stations.withoutGauge)} of ${counted(stations.matched, "station")} never measured any rain.
    The gauge method uses only what working gauges measured, and weights them partly by area, so it comes closer to real rainfall.</p>
    </div>${comparison && methodMoves(comparison, view)}</section>`;
}
