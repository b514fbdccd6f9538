// Where each region is drawn on the map of the ranking.
import { extent, greatest, mean } from "d3-array";
import { type GeoProjection, geoAzimuthalEqualArea, geoConicEqualArea, geoEqualEarth, geoPath } from "d3-geo";
import { type Box, boxOf, type Region } from "../../../geo/region.js";
import { type Point, type Project, projectRing } from "./outline.js";

export const MAP_WIDTH = 3920;
const MAP_HEIGHT = 2480;
/** A map of points has room for their dots and some land around them, however close together they are. */
const AROUND_SITES = { margin: 200, leastHeight: 1800, leastRadians: 0.05 };
const AROUND_AREAS = { margin: 40, leastHeight: 0, leastRadians: 1e-9 };

export interface MapLayout {
  height: number;
  /** Undefined for a region that is not drawn. */
  projectOf(region: Region): Project | undefined;
  /** False for land around the far side of the globe, which the projection would turn inside out. */
  canShow(box: Box): boolean;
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

export function centreOf({ polygons, site }: Region): Point {
  if (site) return [site.lon, site.lat];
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

export const US_LAYOUT: MapLayout = { height: MAP_HEIGHT, projectOf: partOfUs, canShow: () => true, hasInsets: true };

/** An equal-area projection around the middle of the regions, scaled to fill the map. */
function fitted(regions: readonly Region[]): MapLayout {
  const centres = regions.map(centreOf);
  const radians = centres.map(([lon]) => (lon * Math.PI) / 180);
  const middle = (Math.atan2(mean(radians, Math.sin)!, mean(radians, Math.cos)!) * 180) / Math.PI;
  const isWorld = centres.some(([lon]) => Math.cos(((lon - middle) * Math.PI) / 180) < 0.2);
  const middleLat = mean(centres, ([, lat]) => lat)!;
  const projection = isWorld ? geoEqualEarth() : geoAzimuthalEqualArea().rotate([-middle, -middleLat]);
  const points = regions.flatMap(({ polygons, site }) =>
    site
      ? [projection([site.lon, site.lat])!]
      : polygons.flatMap(([outer]) => projectRing(outer!, (x, y) => projection([x, y])!)),
  );
  const [left, right] = extent(points, ([x]) => x) as Point;
  const [top, bottom] = extent(points, ([, y]) => y) as Point;
  const { margin, leastHeight, leastRadians } = regions.some(({ site }) => site) ? AROUND_SITES : AROUND_AREAS;
  const leastSpan = leastRadians * projection.scale();
  const scale = Math.min(
    (MAP_WIDTH - 2 * margin) / Math.max(right - left, leastSpan),
    (MAP_HEIGHT - 2 * margin) / Math.max(bottom - top, leastSpan),
  );
  const height = Math.max(leastHeight, Math.round((bottom - top) * scale + 2 * margin));
  const project: Project = (lon, lat) => {
    const [x, y] = projection([lon, lat])!;
    return [MAP_WIDTH / 2 + (x - (left + right) / 2) * scale, height / 2 + (y - (top + bottom) / 2) * scale];
  };
  const [farLon, farLat] = [middle > 0 ? middle - 180 : middle + 180, -middleLat];
  const canShow = ({ minX, minY, maxX, maxY }: Box): boolean =>
    isWorld || farLon < minX - 5 || farLon > maxX + 5 || farLat < minY - 5 || farLat > maxY + 5;
  return { height, projectOf: () => project, canShow, hasInsets: false };
}

/** Regions that cover the US with its outlying parts get the usual insets. The few in the far Pacific are then not drawn. */
export function layoutFor(regions: readonly Region[]): MapLayout {
  const parts = regions.map(partOfUs);
  const isPacific = (region: Region): boolean =>
    !region.site && Math.abs(centreOf(region)[0]) > 140 && Math.abs(centreOf(region)[1]) < 21;
  const isUs = regions.every((region, i) => parts[i] || isPacific(region));
  return regions.length === 0 || (isUs && parts.includes(MAINLAND) && new Set(parts).size > 1)
    ? US_LAYOUT
    : fitted(regions);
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
