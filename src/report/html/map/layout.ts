// Where each region is drawn on the map of the ranking.
import { extent, greatest, mean } from "d3-array";
import { type GeoProjection, geoAzimuthalEqualArea, geoConicEqualArea, geoEqualEarth, geoPath } from "d3-geo";
import { boxOf, type Region } from "../../../geo/region.js";
import { type Point, type Project, projectRing } from "./outline.js";

export const MAP_WIDTH = 3920;
const MAP_HEIGHT = 2480;
const MARGIN = 40;

export interface MapLayout {
  height: number;
  /** Undefined for a region that is not drawn. */
  projectOf(region: Region): Project | undefined;
  hasInsets: boolean;
}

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
const ALASKA = albers(-154, 62, [55, 65], 1750, [520, 2080]);
const HAWAII = albers(-157.5, 20.6, [8, 18], 4800, [1330, 2230]);

function centreOf({ polygons }: Region): Point {
  const { minX, minY, maxX, maxY } = boxOf(greatest(polygons, ([outer]) => outer!.length)![0]!);
  return [(minX + maxX) / 2, (minY + maxY) / 2];
}

/** The part of the usual map of the US that a region lies in. */
function partOfUs(region: Region): Project | undefined {
  const [lon, lat] = centreOf(region);
  if (lat > 51 && lat < 72 && (lon < -129 || lon > 172)) return ALASKA;
  if (lat > 18 && lat < 29 && lon < -154) return HAWAII;
  if (lat > 17.5 && lat < 18.6 && lon > -68 && lon < -64.5) return CARIBBEAN;
  return lat > 24 && lat < 49.5 && lon > -125 && lon < -66 ? MAINLAND : undefined;
}

export const US_LAYOUT: MapLayout = { height: MAP_HEIGHT, projectOf: partOfUs, hasInsets: true };

/** An equal-area projection around the middle of the regions, scaled to fill the map. */
function fitted(regions: readonly Region[]): MapLayout {
  const centres = regions.map(centreOf);
  const radians = centres.map(([lon]) => (lon * Math.PI) / 180);
  const middle = (Math.atan2(mean(radians, Math.sin)!, mean(radians, Math.cos)!) * 180) / Math.PI;
  const isWorld = centres.some(([lon]) => Math.cos(((lon - middle) * Math.PI) / 180) < 0.2);
  const projection = isWorld
    ? geoEqualEarth()
    : geoAzimuthalEqualArea().rotate([-middle, -mean(centres, ([, lat]) => lat)!]);
  const points = regions.flatMap(({ polygons }) =>
    polygons.flatMap(([outer]) => projectRing(outer!, (x, y) => projection([x, y])!)),
  );
  const [left, right] = extent(points, ([x]) => x) as Point;
  const [top, bottom] = extent(points, ([, y]) => y) as Point;
  const scale = Math.min(
    (MAP_WIDTH - 2 * MARGIN) / (right - left || 1),
    (MAP_HEIGHT - 2 * MARGIN) / (bottom - top || 1),
  );
  const project: Project = (lon, lat) => {
    const [x, y] = projection([lon, lat])!;
    return [MAP_WIDTH / 2 + (x - (left + right) / 2) * scale, MARGIN + (y - top) * scale];
  };
  return { height: Math.round((bottom - top) * scale + 2 * MARGIN), projectOf: () => project, hasInsets: false };
}

/** Regions that cover the US with its outlying parts get the usual insets. The few in the far Pacific are then not drawn. */
export function layoutFor(regions: readonly Region[]): MapLayout {
  const parts = regions.map(partOfUs);
  const isPacific = (region: Region): boolean =>
    Math.abs(centreOf(region)[0]) > 140 && Math.abs(centreOf(region)[1]) < 21;
  const isUs = regions.every((region, i) => parts[i] || isPacific(region));
  return isUs && parts.includes(MAINLAND) && new Set(parts).size > 1 ? US_LAYOUT : fitted(regions);
}

/** For the states whose centre of area is offshore or on an edge. */
const LABEL_SHIFTS: Readonly<Record<string, Point>> = {
  FL: [52, 10],
  MI: [8, 20],
  LA: [-28, -10],
  HI: [-130, 20],
  PR: [0, 95],
  CA: [-25, 0],
};

export function labelPoint({ code, polygons }: Region, project: Project): Point {
  const shapes = polygons.map(([outer]) => ({ type: "Polygon" as const, coordinates: [projectRing(outer!, project)] }));
  const [x, y] = geoPath().centroid(greatest(shapes, (shape) => geoPath().area(shape))!);
  const [dx, dy] = LABEL_SHIFTS[code] ?? [0, 0];
  return [Math.round(x + dx), Math.round(y + dy)];
}
