// The page of correlate --html.
import type { Correlation } from "../../correlate/pairs.js";
import { amount } from "../../csv.js";
import type { CorrelateResult } from "../../jobs/tables/correlate.js";
import { counted } from "../../wording.js";
import { chance, describePair, verdict } from "../correlations.js";
import { page } from "./document.js";
import { html, type Markup, scroller, sortHeader } from "./markup.js";
import { pairCharts } from "./pair-charts.js";

const MOST_ROWS = 200;

function table(pairs: readonly Correlation[]): Markup {
  const text = (value: string): Markup => html`<td data-value="${value}">${value}</td>`;
  const number = (value: number | null, shown: string): Markup =>
    html`<td class="number" data-value="${value}">${shown}</td>`;
  const rows = pairs.map(
    ({ region, x, y, lag, n, pearson, spearman, adjusted, pValue, qValue, note }) =>
      html`<tr>${[region, x, y].map(text)}${[lag, n].map((value) => number(value, String(value)))}${[pearson, spearman, adjusted].map((value) => number(value, amount(value, 2)))}
      ${[pValue, qValue].map((value) => number(value, chance(value, 4)))}<td>${note}</td></tr>`,
  );
  return html`<table id="pairs"><thead><tr>${["Region", "X", "Y"].map((title) => sortHeader(title, "text"))}
    ${["Lag", "n", "Pearson", "Spearman", "Adjusted", "p", "q"].map((title) => sortHeader(title, "number"))}<th scope="col">Note</th></tr></thead><tbody>${rows}</tbody></table>`;
}

/** `names` are those of the two files. */
export function correlateHtml(result: CorrelateResult, names: readonly string[]): string {
  const { resolution, findings, warnings, details = [] } = result;
  const title = `${names.join(" against ")}, by ${resolution}`;
  const sections = details.map((one) => {
    const { n, pearson, adjusted, qValue, note } = one.pair;
    return html`<section><h2>${describePair(one.pair, resolution)}</h2>
      <p>Over ${counted(n, resolution)}, Pearson's correlation is ${amount(pearson, 2)}.
      ${adjusted === null ? `There is no test: ${note}.` : `Without weekday, season and trend it is ${amount(adjusted, 2)}, with q ${chance(qValue, 4)}.`}</p>${pairCharts(one, resolution)}</section>`;
  });
  return page(
    title,
    html`<header><h1>${title}</h1><p class="answer">${verdict(result)}</p><ul class="caveats">${warnings.map((warning) => html`<li>${warning}</li>`)}</ul></header>${sections}
    <section><h2>The pairs</h2><p>By the strength of the evidence${findings.length > MOST_ROWS && `. These are the first ${MOST_ROWS}, and the CSV has all`}.
    A q under 0.05 marks a link. A link does not show that one series causes the other.</p>${scroller("The pairs", table(findings.slice(0, MOST_ROWS)), "tall")}</section>
    <footer>Made by rainrank.</footer>`,
  );
}
