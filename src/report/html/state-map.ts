// The map of the states, coloured by difference.
import { greatest, mean, nice, ticks } from "d3-array";
import { type GeoProjection, geoConicEqualArea, geoPath } from "d3-geo";
import { interpolateYlGnBu } from "d3-scale-chromatic";
import type { Region } from "../../geo/region.js";
import type { RankedState } from "../../ranking/rank-states.js";
import { html, type Markup } from "./markup.js";
import { type Point, type Project, pathOf, projectRing } from "./outline.js";
import type { View } from "./view.js";

function albers(lon: number, lat: number, parallels: Point, scale: number, at: Point): Project {
  const projection: GeoProjection = geoConicEqualArea()
    .rotate([-lon, 0])
    .center([0, lat])
    .parallels(parallels)
    .scale(scale)
    .translate(at);
  return (x, y) => projection([x, y])!;
}

const MAINLAND = albers(-96, 38.5, [29.5, 45.5], 4800, [1830, 1130]);
const CARIBBEAN = albers(-66.3, 18.2, [8, 18], 9000, [2560, 2300]);
const INSETS: Readonly<Record<string, Project>> = {
  AK: albers(-154, 62, [55, 65], 1750, [520, 2080]),
  HI: albers(-157.5, 20.6, [8, 18], 4800, [1330, 2230]),
  PR: CARIBBEAN,
  VI: CARIBBEAN,
};

/** Too small for a label, so they get a swatch beside the map, north to south. */
const SMALL = ["VT", "NH", "MA", "RI", "CT", "NJ", "DE", "MD", "DC", "VI"];
const OFF_THE_MAP = ["AS", "GU", "MP"];
/** For the states whose centre of area is offshore or on an edge. */
const LABEL_SHIFTS: Readonly<Record<string, Point>> = {
  FL: [52, 10],
  MI: [8, 20],
  LA: [-28, -10],
  HI: [-130, 20],
  PR: [0, 95],
  CA: [-25, 0],
};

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

function labelPoint({ code, polygons }: Region, project: Project): Point {
  const shapes = polygons.map(([outer]) => ({ type: "Polygon" as const, coordinates: [projectRing(outer!, project)] }));
  const [x, y] = geoPath().centroid(greatest(shapes, (shape) => geoPath().area(shape))!);
  const [dx, dy] = LABEL_SHIFTS[code] ?? [0, 0];
  return [Math.round(x + dx), Math.round(y + dy)];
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

  const drawn = geography.states.filter(({ code, polygons }) => !OFF_THE_MAP.includes(code) && polygons.length > 0);
  const shapes = drawn.map(({ code, polygons }) => {
    const row = ranked.get(code);
    return html`<path data-state="${code}" fill="${paint(row).fill}" d="${pathOf(polygons, INSETS[code] ?? MAINLAND, 2)}">${title(code, row)}</path>`;
  });
  const labels = drawn
    .filter(({ code }) => !SMALL.includes(code))
    .map((region) => {
      const [x, y] = labelPoint(region, INSETS[region.code] ?? MAINLAND);
      const onDark = paint(ranked.get(region.code)).dark && !["HI", "PR"].includes(region.code);
      return html`<text x="${x}" y="${y}" class="${onDark && "light"}">${region.code}</text>`;
    });
  const aside = [
    ...SMALL,
    ...[...ranked.keys()].filter((code) => !SMALL.includes(code) && !drawn.some((region) => region.code === code)),
  ];
  const swatches = aside
    .filter((code) => ranked.has(code))
    .map((code, i) => {
      const { fill, dark } = paint(ranked.get(code));
      return html`<g transform="translate(3800 ${700 + i * 100})">${title(code, ranked.get(code))}
      <rect x="-85" y="-42" width="170" height="84" rx="10" fill="${fill}"/><text class="${dark && "light"}">${code.slice(0, 3)}</text></g>`;
    });

  return html`<figure><svg id="state-map" viewBox="0 0 3920 2480" role="img" aria-label="Map of the states, coloured by difference. The ranking below has the same figures.">
    <defs><pattern id="hatch" width="24" height="24" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
    <rect width="24" height="24" fill="#f2f2f2"/><rect width="5" height="24" fill="#bbb"/></pattern></defs>
    ${shapes}${labels}${swatches}</svg>
    ${legend(
      classes,
      unit,
      drawn.some(({ code }) => !ranked.has(code)),
    )}</figure>`;
}
