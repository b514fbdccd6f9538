// Joins each state's rank in one ranking to its rank in another.
import type { RankedState } from "../../ranking/ranked-state.js";
import { html, type Markup } from "./markup.js";
import type { View } from "./view.js";

const ROW_HEIGHT = 14;

/** With more rows than this, the chart would be many screens long. */
export const MOST_SLOPES = 100;

export interface Slopes {
  id: string;
  titles: [from: string, to: string];
  rankings: [from: readonly RankedState[], to: readonly RankedState[]];
  /** A move of this many places or more is drawn in colour. */
  largeMove: number;
}

export function slopeChart({ id, titles, rankings, largeMove }: Slopes, { nameOf, noun }: View): Markup {
  const y = (rank: number): number => 22 + rank * ROW_HEIGHT;
  const [before, after] = rankings.map(
    (ranking) => new Map(ranking.flatMap(({ state, rank }) => (rank ? [[state, rank]] : []))),
  );
  const lines = [...new Set([...before!.keys(), ...after!.keys()])].map((state) => {
    const [from, to] = [before!.get(state), after!.get(state)];
    const kind = !from || !to || Math.abs(to - from) < largeMove ? "" : to < from ? "up" : "down";
    return html`<g class="${kind}"><title>${nameOf(state)}: ${from ?? "not ranked"} (${titles[0]}), ${to ?? "not ranked"} (${titles[1]})</title>
      ${from && to && html`<path d="M124 ${y(from)}L276 ${y(to)}"/>`}
      ${from && html`<text x="118" y="${y(from)}" text-anchor="end">${nameOf(state)} ${from}</text>`}${to && html`<text x="282" y="${y(to)}">${to} ${nameOf(state)}</text>`}</g>`;
  });
  return html`<figure><svg id="${id}" class="slopes" viewBox="-14 0 428 ${y(Math.max(before!.size, after!.size) + 1)}" role="img" aria-label="Each ${noun}'s rank: ${titles.join(", then ")}">
    <text class="strong" x="118" y="12" text-anchor="end">${titles[0]}</text><text class="strong" x="282" y="12">${titles[1]}</text>${lines}</svg>
    <figcaption>A solid blue line rises by ${largeMove} places or more, and a dashed orange one falls as far.</figcaption></figure>`;
}
