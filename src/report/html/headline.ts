// The answer in a sentence, and what must be read with it.

import { least } from "d3-array";
import { yearsPhrase } from "../../wording.js";
import { couldBeFirst, supportLine } from "../phrases.js";
import { html, type Markup } from "./markup.js";
import type { View } from "./view.js";

function answer({ result, unit, show, nameOf, noun }: View): Markup {
  const [first] = result.ranking;
  if (!first?.rank) return html`No ${noun} can be ranked from these recordings. The notes in the table say why.`;
  const [name, years] = [html`<strong>${nameOf(first.state)}</strong>`, yearsPhrase(result.years)];
  const { sort } = result.settings;
  if (sort === "seasonality")
    return html`In ${years}, ${name} had the most even rainfall: its seasonality index was ${first.seasonality!.toFixed(2)}.`;
  const leaders = couldBeFirst(result.ranking);
  if (leaders.length === 1 && leaders[0] === first) {
    return html`Judged by ${years}, ${name} has the most stable rainfall: in the long run, its wettest and its driest month differ by about ${show(first.longRun)} ${unit}.`;
  }
  const doubt = leaders.length > 0 && ` These years do not settle that it is first in the long run.`;
  if (sort === "long-run")
    return html`Judged by ${years}, ${name} has the smallest estimated difference between its wettest and its driest month: ${show(first.longRun)} ${unit}.${doubt}`;
  return html`In ${years}, ${name} had the smallest difference between its wettest and its driest month: ${show(first.difference)} ${unit}.${doubt}`;
}

export function headline(view: View): Markup {
  const { result, nameOf, noun } = view;
  const ranked = result.ranking.filter(({ rank }) => rank !== null);
  const evenest = least(ranked, ({ seasonality }) => seasonality ?? Number.NaN);
  const caveats = [...(ranked.length > 0 ? [supportLine(result, nameOf)] : []), ...result.caveats];
  return html`<p class="answer">${answer(view)}</p><ul class="caveats">${caveats.map((caveat) => html`<li>${caveat}</li>`)}</ul>
    ${evenest && evenest !== ranked[0] && html`<p>A dry ${noun} has small differences by nature. Relative to its yearly total, ${nameOf(evenest.state)} had the most even rainfall.</p>`}`;
}
