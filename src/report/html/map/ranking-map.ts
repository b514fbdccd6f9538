// The map of the states or regions, coloured by one of three measures.
import type { RankedState } from "../../../ranking/ranked-state.js";
import { classesFor, type Paint } from "./classes.js";
import { labelPoint, MAP_WIDTH } from "./layout.js";
import { html, type Markup } from "../markup.js";
import { pathOf } from "./outline.js";
import type { View } from "../view.js";

/** Too small for a label, so they get a swatch beside the map, north to south. */
const SMALL = ["VT", "NH", "MA", "RI", "CT", "NJ", "DE", "MD", "DC", "VI"];

/** Their labels stand beside them, on the page's white. */
const LABELLED_OUTSIDE = ["HI", "PR"];

const UNRANKED: Paint = { fill: "url(#hatch)", isDark: false };

interface Measure {
  sort: string;
  title: string;
  caption: string;
  valueOf(row: RankedState): number | null;
}

function measuresOf({ result, unit }: View): Measure[] {
  const all: Measure[] = [
    {
      sort: "difference",
      title: "Difference",
      caption: `Wettest month minus driest month, in ${unit}.`,
      valueOf: (row) => row.difference,
    },
    {
      sort: "long-run",
      title: "Long run",
      caption: `The difference that a long record would show, in ${unit}.`,
      valueOf: (row) => row.longRun,
    },
    {
      sort: "seasonality",
      title: "Seasonality",
      caption: "Walsh and Lawler's seasonality index.",
      valueOf: (row) => row.seasonality,
    },
  ];
  return all.filter(
    ({ sort, valueOf: of }) =>
      sort === result.settings.sort || result.ranking.some((row) => row.rank !== null && of(row) !== null),
  );
}

export function stateMap(view: View): Markup {
  const { result, layout, drawn, show, nameOf, noun } = view;
  const { customRegions, sort } = result.settings;
  const ranked = new Map(result.ranking.filter(({ rank }) => rank !== null).map((row) => [row.state, row]));
  const measures = measuresOf(view).map((measure) => ({
    ...measure,
    ...classesFor([...ranked.values()].flatMap((row) => measure.valueOf(row) ?? [])),
  }));
  const shown = measures.findIndex((measure) => measure.sort === sort);
  const paints = (code: string): Paint[] =>
    measures.map((measure) => {
      const value = ranked.has(code) ? measure.valueOf(ranked.get(code)!) : null;
      return value === null ? UNRANKED : measure.paintOf(value);
    });
  /** The script takes the colour for each measure from `data-fills`. */
  const filled = (code: string, fills: string[]): Markup =>
    html`fill="${fills[shown]}"${ranked.has(code) && html` data-fills="${fills.join("|")}"`}`;
  const area = (code: string): Markup =>
    html`data-state="${code}" ${filled(
      code,
      paints(code).map(({ fill }) => fill),
    )}`;
  const ink = (code: string, isOutside = false): Markup =>
    filled(
      code,
      paints(code).map(({ isDark }) => (isDark && !isOutside ? "#fff" : "#1c2630")),
    );
  const title = (code: string): Markup => {
    const row = ranked.get(code);
    return html`<title>${nameOf(code)}: ${row ? `rank ${row.rank}, difference ${show(row.difference)}` : "not ranked"}</title>`;
  };

  const shapes = drawn.map(
    (region) =>
      html`<path ${area(region.code)} d="${pathOf(region.polygons, layout.projectOf(region)!, 2)}">${title(region.code)}</path>`,
  );
  const labels = drawn
    .filter(({ code }) => !customRegions && !SMALL.includes(code))
    .map((region) => {
      const [x, y] = labelPoint(region, layout.projectOf(region)!);
      return html`<text x="${x}" y="${y}" ${ink(region.code, LABELLED_OUTSIDE.includes(region.code))}>${region.code}</text>`;
    });
  const undrawn = [...ranked.keys()].filter(
    (code) => !SMALL.includes(code) && !drawn.some((region) => region.code === code),
  );
  const swatches = (customRegions ? [] : [...SMALL, ...undrawn])
    .filter((code) => ranked.has(code))
    .map(
      (code, i) => html`<g transform="translate(3800 ${700 + i * 100})">${title(code)}
      <rect x="-85" y="-42" width="170" height="84" rx="10" ${area(code)}/><text ${ink(code)}>${code.slice(0, 3)}</text></g>`,
    );
  const hasUnranked = drawn.some(({ code }) => !ranked.has(code));
  const legends = measures.map(
    (
      { caption, legend },
      i,
    ) => html`<div data-legend="${i}" ${i !== shown && html`hidden`}>${caption} Paler is more stable.${layout.hasInsets && " Insets are not to scale."}
      <ul class="legend">${ranked.size > 0 && legend.map(({ fill, label }) => html`<li><span class="swatch" style="background:${fill}"></span>${label}</li>`)}
      ${hasUnranked && html`<li><span class="swatch unranked"></span>not ranked</li>`}</ul></div>`,
  );
  const choices = measures.map(
    ({ title: name }, i) =>
      html`<label><input type="radio" name="measure" value="${i}" autocomplete="off" ${i === shown && html`checked`}> ${name}</label>`,
  );
  return html`<figure><fieldset class="screen scripted"><legend>Colour by</legend>${choices}</fieldset>
    <svg id="state-map" viewBox="0 0 ${MAP_WIDTH} ${layout.height}" role="img" aria-label="Map of the ${noun}s. The ranking below has the same figures.">
    <defs><pattern id="hatch" width="24" height="24" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
    <rect width="24" height="24" fill="#f7f7f7"/><rect width="4" height="24" fill="#ccc"/></pattern></defs>
    ${shapes}<g id="chosen"><path class="outline"/><path class="halo"/><path class="dots"/></g>${labels}${swatches}</svg><figcaption>${legends}</figcaption></figure>`;
}
