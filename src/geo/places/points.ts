// Reads the points of a table or of a layer, before they have names and elevations.
import type { Feature } from "geojson";
import { InputError } from "../../errors.js";
import type { DecimalMark } from "../../input/cells/numbers.js";
import type { Layer } from "../../input/crs/layer.js";
import { isProblem } from "../../input/problem.js";
import { readOneTable } from "../../input/table/one-file.js";
import { findPosition, type PositionColumns } from "../../input/table/position-columns.js";
import type { Columns, Wanted } from "../../input/table/wanted.js";
import { counted, quoted } from "../../wording.js";
import { checkFeatureCount, FORMATS } from "../formats/features.js";

export interface Point {
  lat: number;
  lon: number;
  /** The third coordinate. */
  z?: number | undefined;
  /** The position as it is written. */
  written: string;
  properties: Record<string, unknown>;
  /** Where it stands: on a table's line, or as a layer's feature, counted from 1. */
  at: number;
}

export interface PointFile {
  file: string;
  points: Point[];
  unit: "line" | "feature";
  /** The decimal mark to assume for a number like 1,250. */
  mark: DecimalMark;
  notes: string[];
  warnings: string[];
}

export function errorAt({ file, unit }: PointFile, { at }: Point, problem: string): InputError {
  return unit === "line"
    ? new InputError(problem, { file, line: at })
    : new InputError(`in feature ${at}, ${problem}`, { file });
}

export function isPoint(feature: Feature | null): boolean {
  return feature?.geometry?.type === "Point" || feature?.geometry?.type === "MultiPoint";
}

/** Lines are left out. A feature without a shape is kept, so that it is refused as a row without a position is. */
export function pointsOfLayer({ features, notes, warnings }: Layer, file: string): PointFile {
  const points = features.flatMap((feature, i): Point[] => {
    if (!feature || (feature.geometry && !isPoint(feature))) return [];
    const { geometry, id, properties } = feature;
    const all = [geometry && "coordinates" in geometry ? geometry.coordinates : []].flat(2) as unknown[];
    if (geometry?.type === "MultiPoint" && geometry.coordinates?.length > 1)
      throw new InputError(`feature ${i + 1} has several points. Give each place a feature of its own.`, { file });
    const [lon = Number.NaN, lat = Number.NaN, z] = all.map((value) => (typeof value === "number" ? value : undefined));
    const own = { ...(id !== undefined && { id }), ...(typeof properties === "object" && properties) };
    return [{ lat, lon, z, written: all.join(", "), properties: own, at: i + 1 }];
  });
  const others = features.length - points.length;
  const leftOut =
    others > 0 ? [`${file}: left out ${counted(others, "feature")} with another shape than a point.`] : [];
  return { file, points, unit: "feature", mark: ".", notes: [...notes, ...leftOut], warnings };
}

const TABLE: Wanted<Columns & PositionColumns> = {
  find(sample, first) {
    const found = findPosition(sample, { refs: [] }, first);
    if (!isProblem(found)) return { ...found, names: sample.names };
    // The usual remedies are flags, which are for the data and not for the regions.
    const forPoints = 'For points, call one column "lat" and one "lon", and give them in degrees.';
    return { ...found, remedy: found.kind === "ambiguous" ? forPoints : `${forPoints} For polygons: ${FORMATS}` };
  },
};

export function pointsOfTable(path: string, encoding: string | undefined): Promise<PointFile> {
  return readOneTable(path, TABLE, { encoding }, async ({ columns, heading, read }, file) => {
    const points: Point[] = [];
    const report = await read((cells, { names, position }) => {
      const place = cells.position(position);
      const others = [...names.keys()].filter((column) => !position.includes(column));
      const add = (): void => {
        const properties = Object.fromEntries(
          others.map((column) => [names[column], column < cells.row.length ? cells.row.field(column) : ""]),
        );
        const { lat, lon } = place;
        const written = position.every((column) => column < cells.row.length) ? place.text() : "";
        checkFeatureCount(points.push({ lat, lon, written, properties, at: cells.line }), file);
      };
      return { readKey: () => place.read(), add };
    });
    const [broken] = report.samples;
    if (broken)
      throw new InputError(`${broken.problem}. Fix the row.`, { file, line: broken.line + report.linesAbove });
    for (const point of points) point.at += report.linesAbove;
    const { pairsLatFirst = 0, pairsLonFirst = 0 } = report.counts;
    const order = pairsLonFirst > pairsLatFirst ? ", longitude first" : pairsLatFirst > 0 ? ", latitude first" : "";
    const source = columns.position.map((column) => quoted(columns.names[column]!)).join(" and ");
    return {
      file,
      points,
      unit: "line" as const,
      mark: heading.cut === ";" ? ("," as const) : ("." as const),
      notes: [...report.notes, `${file}: took the positions from ${source}${order}.`],
      warnings: report.warning ? [`${file}: ${report.warning}`] : [],
      report,
    };
  });
}
