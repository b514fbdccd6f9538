// The map of the states, coloured by difference.

import { mean, nice, ticks } from "d3-array";
import { interpolateYlGnBu } from "d3-scale-chromatic";
import type { RankedState } from "../../ranking/rank-states.js";
import { labelPoint, layoutFor, MAP_WIDTH, US_LAYOUT } from "./map-layout.js";
import { html, type Markup } from "./markup.js";
import { pathOf } from "./outline.js";
import type { View } from "./view.js";

/** Too small for a label, so they get a swatch beside the map, north to south. */
const SMALL = ["VT", "NH", "MA", "RI", "CT", "NJ", "DE", "MD", "DC", "VI"];
interface Classes {
  /** The bounds between colours, and the two ends. */
  edges: number[];
  colourOf(value: number): { fill: string; dark: boolean };
}

function classesFor(differences: readonly number[]): Classes {
  const top = Math.max(...differences, 1e-6);
  const edges = ticks(...nice(0, top, 6), 6);
  const colourOf = (value: number): { fill: string; dark: boolean } => {
    const step = Math.min(
      edges.length - 2,
      edges.findLastIndex((edge) => edge <= value),
    );
    const shade = 0.08 + (0.87 * step) / Math.max(1, edges.length - 2);
    return { fill: interpolateYlGnBu(shade), dark: shade > 0.57 };
  };
  return { edges, colourOf };
}

function legend({ edges, colourOf }: Classes, unit: string, hasUnranked: boolean): Markup {
  const steps = edges
    .slice(0, -1)
    .map(
      (edge, i) =>
        html`<li><span class="swatch" style="background:${colourOf(mean([edge, edges[i + 1]!])!).fill}"></span>${edge}\u2013${edges[i + 1]}</li>`,
    );
  return html`<figcaption>Wettest month minus driest month, in ${unit}. Paler is more stable. Insets are not to scale.
    <ul class="legend">${steps}${hasUnranked && html`<li><span class="swatch unranked"></span>not ranked</li>`}</ul></figcaption>`;
}

export function stateMap({ result, geography, unit, show, nameOf }: View): Markup {
  const ranked = new Map(result.ranking.filter(({ rank }) => rank !== null).map((row) => [row.state, row]));
  const classes = classesFor([...ranked.values()].map(({ difference }) => difference!));
  const paint = (row: RankedState | undefined): { fill: string; dark: boolean } =>
    row ? classes.colourOf(row.difference!) : { fill: "url(#hatch)", dark: false };
  const title = (code: string, row: RankedState | undefined): Markup =>
    html`<title>${nameOf(code)}: ${row ? `rank ${row.rank}, difference ${show(row.difference)}` : "not ranked"}</title>`;

  const { customRegions } = result.settings;
  const outlined = geography.states.filter(({ polygons }) => polygons.length > 0);
  const layout = customRegions ? layoutFor(outlined) : US_LAYOUT;
  const drawn = outlined.filter(layout.projectOf);
  const shapes = drawn.map((region) => {
    const { code, polygons } = region;
    const row = ranked.get(code);
    return html`<path data-state="${code}" fill="${paint(row).fill}" d="${pathOf(polygons, layout.projectOf(region)!, 2)}">${title(code, row)}</path>`;
  });
  const labels = drawn
    .filter(({ code }) => !customRegions && !SMALL.includes(code))
    .map((region) => {
      const [x, y] = labelPoint(region, layout.projectOf(region)!);
      const onDark = paint(ranked.get(region.code)).dark && !["HI", "PR"].includes(region.code);
      return html`<text x="${x}" y="${y}" class="${onDark && "light"}">${region.code}</text>`;
    });
  const aside = [
    ...SMALL,
    ...[...ranked.keys()].filter((code) => !SMALL.includes(code) && !drawn.some((region) => region.code === code)),
  ];
  const swatches = aside
    .filter((code) => !customRegions && ranked.has(code))
    .map((code, i) => {
      const { fill, dark } = paint(ranked.get(code));
      return html`<g transform="translate(3800 ${700 + i * 100})">${title(code, ranked.get(code))}
      <rect x="-85" y="-42" width="170" height="84" rx="10" fill="${fill}"/><text class="${dark && "light"}">${code.slice(0, 3)}</text></g>`;
    });

  return html`<figure><svg id="state-map" viewBox="0 0 ${MAP_WIDTH} ${layout.height}" role="img" aria-label="Map of the states, coloured by difference. The ranking below has the same figures.">
    <defs><pattern id="hatch" width="24" height="24" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
    <rect width="24" height="24" fill="#f2f2f2"/><rect width="5" height="24" fill="#bbb"/></pattern></defs>
    ${shapes}${labels}${swatches}</svg>
    ${legend(
      classes,
      unit,
      drawn.some(({ code }) => !ranked.has(code)),
    )}</figure>`;
}
