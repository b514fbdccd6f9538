// Land and state borders, by which a reader finds the way among points or small regions.
import { bboxClip } from "@turf/turf";
import { boxOf, type Polygon, type Region, toRing } from "../../../geo/region.js";
import { html, type Markup } from "../markup.js";
import type { View } from "../view.js";
import { MAP_WIDTH, type MapLayout } from "./layout.js";
import { pathOf, projectRing } from "./outline.js";

/** Outlines are cut this far outside the map, so that the cut is not seen. */
const BLEED = 20;

function visiblePath(regions: readonly Region[], layout: MapLayout, tolerance: number): string {
  const paths = regions.map((region) => {
    const project = layout.projectOf(region);
    if (!project) return "";
    const clipped = region.polygons
      .filter(([outer]) => layout.canShow(boxOf(outer!)))
      .map((rings): Polygon => {
        const { coordinates } = bboxClip(
          { type: "Polygon", coordinates: rings.map((ring) => projectRing(ring, project)) },
          [-BLEED, -BLEED, MAP_WIDTH + BLEED, layout.height + BLEED],
        ).geometry;
        return (coordinates as number[][][]).map(toRing);
      });
    return pathOf(clipped, (x, y) => [x, y], tolerance);
  });
  return paths.join("");
}

/** To go under the regions. Beside insets, other countries would be in the way. */
export function land({ geography, layout }: View): Markup {
  return html`${!layout.hasInsets && html`<path class="land abroad" d="${visiblePath(geography.foreignLand(), layout, 2)}"/>`}
    <path class="land" d="${visiblePath(geography.homeLand, layout, 2)}"/>`;
}

/** To go over the regions. */
export function stateBorders({ geography, layout }: View): Markup {
  return html`<path class="borders" d="${visiblePath(geography.homeLand, layout, 1)}"/>`;
}
