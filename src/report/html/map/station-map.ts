// The zoomable map of the inferred stations.
import { geoMercator } from "d3-geo";
import { positionOf } from "../../../geo/atlas.js";
import { PLACEMENT_METHODS, type PlacementMethod } from "../../../geo/place.js";
import type { AuditedStation } from "../../../jobs/rank/types.js";
import type { Position } from "../../../stations/station.js";
import { countByMethod } from "../../audit-text.js";
import { html, type Markup } from "../markup.js";
import type { View } from "../view.js";
import { type Point, type Project, pathOf } from "./outline.js";

/** Units to the degree of longitude: one is about half a kilometre. */
const UNITS = 200;
/** The map's seam runs through the Indian Ocean, so that the Pacific and the Atlantic are both whole. */
const SEAM = 70;

const mercator = geoMercator()
  .scale((UNITS * 180) / Math.PI)
  .translate([0, 0]);
const project: Project = (lon, lat) => [lon * UNITS, mercator([0, Math.max(-84, Math.min(84, lat))])![1]];

function pointOf({ lon, lat }: Position): Point {
  const [x, y] = project(lon > SEAM ? lon - 360 : lon, lat);
  return [Math.round(x * 10) / 10, Math.round(y * 10) / 10];
}

function box(west: number, north: number, east: number, south: number): string {
  const [[left, top], [right, bottom]] = [project(west, north), project(east, south)];
  return [left, top, right - left, bottom - top].map(Math.round).join(" ");
}

/** Each method has a shape as well as a colour. */
const SHAPES: Readonly<Record<PlacementMethod, string>> = {
  polygon: "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
  nearest: "M0-5 5 4H-5z",
  shore: "M-4-4h8v8h-8z",
  ocean: "M0-5 5 0 0 5-5 0z",
  name: "M0 5 5-4H-5z",
  override: "M-2-5h4v3h3v4h-3v3h-4v-3h-3v-4h3z",
  unassigned: "M-5-3l2-2 3 3 3-3 2 2-3 3 3 3-2 2-3-3-3 3-2-2 3-3z",
};

export function methodSymbol(method: PlacementMethod): Markup {
  return html`<svg class="symbol" viewBox="-6 -6 12 12" aria-hidden="true"><use href="#${method}"/></svg>`;
}

export function stationMap({ geography }: View, stations: readonly AuditedStation[]): Markup {
  const links: Markup[] = [];
  const marks = stations.map((station, i) => {
    const position = positionOf(station);
    if (!position) return undefined;
    const [x, y] = pointOf(position);
    const { neighbor, name, state, method, reason } = station;
    if (neighbor)
      links.push(
        html`<path d="M${x} ${y}L${pointOf(neighbor).join(" ")}"/><path class="end" d="M${pointOf(neighbor).join(" ")}h0"/>`,
      );
    const label = `${name || station.id}: ${state ?? "unassigned"}. ${reason}`;
    return html`<g class="station" id="station-${i}" transform="translate(${x} ${y})" tabindex="-1" role="img" aria-label="${label}"><use href="#${method}"/></g>`;
  });
  const foreign = pathOf(
    geography.foreignLand().flatMap(({ polygons }) => polygons),
    project,
    12,
  );
  const home = pathOf(
    [...geography.homeLand, ...geography.states].flatMap(({ polygons }) => polygons),
    project,
    1.5,
  );
  const used = PLACEMENT_METHODS.filter((method) => countByMethod(stations, method) > 0);
  const unplotted = marks.filter((mark) => !mark).length;

  return html`<figure><div class="map-frame">
    <svg id="station-map" viewBox="${box(-182, 72, -52, 12)}" data-world="${box(SEAM - 360, 83, SEAM, -64)}" role="group" aria-label="Map of the inferred stations. The arrow keys move from one to the next.">
    <defs>${PLACEMENT_METHODS.map((method) => html`<path id="${method}" d="${SHAPES[method]}"/>`)}</defs>
    <g id="zoomed"><g id="land"><path class="foreign" d="${foreign}"/><path class="home" d="${home}"/></g><use href="#land" x="${-360 * UNITS}"/>
    <g class="links">${links}</g>${marks}</g></svg>
    <div class="zoom screen"><button type="button" data-zoom="in" aria-label="Zoom in">+</button><button type="button" data-zoom="out" aria-label="Zoom out">\u2212</button>
    <button type="button" data-zoom="home">US</button><button type="button" data-zoom="world">World</button></div></div>
    <p id="reason" class="screen" aria-live="polite">Point at a station, or select one in the table, to read the reason for its state.</p>
    <figcaption><ul class="legend">${used.map((method) => html`<li>${methodSymbol(method)}${method} (${countByMethod(stations, method)})</li>`)}</ul>
    Up close, a line leads to the neighbour that was used.${unplotted > 0 && ` Stations without a position are not shown: ${unplotted}.`}</figcaption></figure>`;
}
