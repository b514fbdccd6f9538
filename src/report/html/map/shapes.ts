// The outline or the dot of each region, and the names beside dots.
import type { Region } from "../../../geo/region.js";
import { html, type Markup } from "../markup.js";
import { isCrowded, type View } from "../view.js";
import { centreOf, MAP_WIDTH } from "./layout.js";
import { type Point, pathOf } from "./outline.js";

const MOST_LABELS = 60;
/** The room that a label needs at the largest size that the styles give it. */
const [LETTER_WIDTH, LINE_HEIGHT] = [50, 100];

function pointOf(region: Region, { layout }: View): Point {
  return layout.projectOf(region)!(...centreOf(region)).map(Math.round) as Point;
}

function dotRadius({ drawn }: View): number {
  return Math.round(Math.max(8, Math.min(44, 700 / Math.sqrt(drawn.length))));
}

/** An SVG path. A region that is too small to have an outline gets a speck, so that a search can still point to it. */
export function shapeOf(region: Region, view: View): string {
  // Neighbours are simplified apart, by up to the tolerance each. Their strokes are wide enough to close that gap.
  const outline = pathOf(region.polygons, view.layout.projectOf(region)!, isCrowded(view) ? 1 : 2);
  if (outline) return outline;
  const [x, y] = pointOf(region, view);
  const r = region.site ? dotRadius(view) : 2;
  return `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0-${2 * r} 0z`;
}

/** Each name goes to the right or the left of its dot, or is left out where it would cover another name or dot. */
export function siteLabels(view: View): Markup[] {
  const sites = view.drawn.filter(({ site }) => site);
  if (sites.length > MOST_LABELS) return [];
  const radius = dotRadius(view);
  const points = sites.map((site) => pointOf(site, view));
  const taken = points.map(([x, y]) => ({ left: x - radius, right: x + radius, y }));
  return sites.flatMap(({ code }, i) => {
    const [name, [x, y]] = [view.nameOf(code), points[i]!];
    const [gap, width] = [radius + 16, name.length * LETTER_WIDTH];
    const place = [
      { left: x + gap, right: x + gap + width, y, at: x + gap, side: "start" },
      { left: x - gap - width, right: x - gap, y, at: x - gap, side: "end" },
    ].find(
      ({ left, right }) =>
        left > 0 &&
        right < MAP_WIDTH &&
        !taken.some((other) => other.left < right && left < other.right && Math.abs(other.y - y) < LINE_HEIGHT),
    );
    if (!place) return [];
    taken.push(place);
    return html`<text class="site-name ${place.side}" x="${place.at}" y="${y}">${name}</text>`;
  });
}
