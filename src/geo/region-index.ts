import { boxTree } from "./box-tree.js";
import { PolygonTest } from "./polygon-test.js";
import { type Box, boxOf, type Polygon, type Region } from "./region.js";

interface Part extends Box {
  /** The position of its region in the list. */
  order: number;
  polygon: Polygon;
  test: PolygonTest | undefined;
}

/** The position in the list of the first region that holds a point, or -1. A border belongs to both of its sides. */
export type RegionLookup = (lon: number, lat: number) => number;

const CELLS_PER_SIDE = 128;

/** Builds an R-tree of the regions' polygons, and returns the query. */
export function indexRegions(regions: readonly Region[]): RegionLookup {
  const parts = regions.flatMap(({ polygons }, order) =>
    polygons.map((polygon): Part => {
      const { minX, minY, maxX, maxY } = boxOf(polygon[0]!);
      return { minX, minY, maxX, maxY, order, polygon, test: undefined };
    }),
  );
  const tree = boxTree(parts, (part) => part);
  const { minX, minY, maxX, maxY }: Box = tree.toJSON();
  const width = (maxX - minX || 1) / CELLS_PER_SIDE;
  const height = (maxY - minY || 1) / CELLS_PER_SIDE;

  // The tree is asked once for each cell of a grid rather than once for each of millions of points.
  const cells = new Array<Part[] | undefined>((CELLS_PER_SIDE + 1) ** 2).fill(undefined);
  const search = (column: number, row: number): Part[] => {
    const [x, y] = [minX + (column - 0.001) * width, minY + (row - 0.001) * height];
    const found = tree.search({ minX: x, minY: y, maxX: x + width * 1.002, maxY: y + height * 1.002 });
    return found.sort((a, b) => a.order - b.order).map(({ order }) => parts[order]!);
  };

  return (lon, lat) => {
    if (!(lon >= minX && lon <= maxX && lat >= minY && lat <= maxY)) return -1;
    const column = Math.floor((lon - minX) / width);
    const row = Math.floor((lat - minY) / height);
    const cell = row * (CELLS_PER_SIDE + 1) + column;
    cells[cell] ??= search(column, row);
    for (const part of cells[cell]) {
      if (lon < part.minX || lon > part.maxX || lat < part.minY || lat > part.maxY) continue;
      part.test ??= new PolygonTest(part.polygon, part);
      if (part.test.contains(lon, lat)) return part.order;
    }
    return -1;
  };
}
