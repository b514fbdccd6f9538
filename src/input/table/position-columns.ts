// Finds the columns of a position: by the flags, else by what the format states, else by their names and values.
import { OptionError } from "../../errors.js";
import { quoted, sampled } from "../../wording.js";
import { canBeDegrees, parseCoordinate, parsePair } from "../cells/coordinates.js";
import { isBlank } from "../cells/empty.js";
import type { Problem } from "../problem.js";
import { columnKey } from "../text/fields.js";
import { type ColumnRef, findColumn, lacking, noSuchColumn } from "./columns.js";
import type { Columns, Sample } from "./wanted.js";

export interface PositionOptions {
  /** Default: found by its name, as is `lon`. */
  lat?: ColumnRef | undefined;
  lon?: ColumnRef | undefined;
  /** In place of the two: a column with `POINT (lon lat)`, `(lat, lon)` or `[lon, lat]`. */
  point?: ColumnRef | undefined;
}

/** Latitude and longitude, or the one column that has both. Empty if no position is given. */
export function positionRefs({ lat, lon, point }: PositionOptions): ColumnRef[] {
  if ((lat === undefined) !== (lon === undefined)) throw new OptionError("--lat and --lon go together. Give both.");
  if (lat !== undefined && point !== undefined)
    throw new OptionError("--point takes the place of --lat and --lon. Give one or the other.");
  return [lat, lon, point].filter((ref) => ref !== undefined);
}

export interface PositionColumns {
  /** Latitude and longitude, or the one column that has both. */
  position: number[];
  /** What was chosen, where the user named no column. */
  positionNote?: string | undefined;
}

/** Two columns are a pair if their names are the same but for one of these words. */
interface Naming {
  lat: readonly string[];
  lon: readonly string[];
  /** What the rest of the name may be. */
  rest: RegExp;
}

/** The rest must not mark the column as a measure of the position, or as a copy of it. */
const ANY_REST = /^(?!.*(?:ERR|UNCERT|ACCURACY|PRECISION|VERBATIM|NAME$))/;

const DEGREES: readonly Naming[] = [
  {
    lat: ["LATITUDE", "LATITUD", "LAT", "BREITENGRAD", "\u7def\u5ea6", "\u7eac\u5ea6", "\uc704\ub3c4"],
    lon: [
      "LONGITUDE",
      "LONGITUD",
      "LONG",
      "LON",
      "LNG",
      "L\u00c4NGENGRAD",
      "\u7d4c\u5ea6",
      "\u7d93\u5ea6",
      "\u7ecf\u5ea6",
      "\uacbd\ub3c4",
    ],
    rest: ANY_REST,
  },
];

const X_AND_Y: readonly Naming[] = [
  { lat: ["Y"], lon: ["X"], rest: /^(?:POINT|GPS|GEO|LOCATION|CENTROID)?$|COORD|WGS/ },
  { lat: ["NORTHING"], lon: ["EASTING"], rest: ANY_REST },
];

const PLAIN_NAMES = [...DEGREES, ...X_AND_Y].flatMap(({ lat }) => lat);

/** The key with a gap in place of one of the words, in every way that there is. */
function restsOf(key: string, words: readonly string[]): string[] {
  return words.flatMap((word) =>
    [...key.matchAll(new RegExp(word, "g"))].map(
      ({ index }) => `${key.slice(0, index)} ${key.slice(index + word.length)}`,
    ),
  );
}

function pairsNamed(names: readonly string[], namings: readonly Naming[]): number[][] {
  const keys = names.map(columnKey);
  return namings.flatMap(({ lat, lon, rest }) => {
    // As in "latitude (degrees_north)" beside "longitude (degrees_east)".
    const lats = keys.map((key) =>
      restsOf(key, lat).map((other) => other.replace(/(?<= |DEG|DEGREES)N(?:ORTH)?$/, "")),
    );
    const lons = keys.map((key) => restsOf(key, lon).map((other) => other.replace(/(?<= |DEG|DEGREES)E(?:AST)?$/, "")));
    return lats.flatMap((rests, y) => {
      const allowed = rests.filter((other) => rest.test(other.replace(" ", "")));
      if (allowed.length === 0) return [];
      return lons.flatMap((others, x) => (x !== y && others.some((other) => allowed.includes(other)) ? [[y, x]] : []));
    });
  });
}

/** Whether a cell is surely a point. "12,5" may as well be one number. */
function isPoint(cell: string): boolean {
  const pair = parsePair(cell);
  return pair !== undefined && (pair.isStated || /\d[.\u00b0].*\d[.\u00b0]/s.test(cell));
}

/** The cells of some columns, in the rows that fill them all. */
function filled({ rows }: Sample, columns: readonly number[]): string[][] {
  return rows.map((row) => columns.map((column) => row[column] ?? "")).filter((cells) => !cells.some(isBlank));
}

/** Whether two columns may hold degrees. 0,0 is a placeholder in any system, and shows nothing. */
function holdsDegrees(sample: Sample, pair: readonly number[]): boolean {
  const values = filled(sample, pair)
    .map((cells) => cells.map((cell) => parseCoordinate(cell)?.value ?? Number.NaN))
    .filter(([lat, lon]) => lat !== 0 || lon !== 0);
  return values.filter(([lat, lon]) => canBeDegrees(lat!, lon!)).length * 2 >= values.length;
}

function pointColumns(sample: Sample): number[][] {
  return [...sample.names.keys()]
    .map((column) => [column])
    .filter((columns) => {
      const cells = filled(sample, columns).flat();
      return cells.filter(isPoint).length * 2 > cells.length;
    });
}

/** The flags that name these columns. */
function flagsFor(names: readonly string[], position: readonly number[]): string {
  const [first, second] = position.map((column) => {
    const name = names[column]!;
    if (name === "" || names.indexOf(name) !== column) return column;
    return /^[\p{L}\p{N}_.]+$/u.test(name) ? name : `"${name}"`;
  });
  return second === undefined ? `--point ${first}` : `--lat ${first} --lon ${second}`;
}

function guess(sample: Sample, hasCrs: boolean): PositionColumns | Problem {
  const { names } = sample;
  const [degrees, xy] = [pairsNamed(names, DEGREES), pairsNamed(names, X_AND_Y)];
  const named = hasCrs ? [xy, degrees] : [degrees, xy.filter((pair) => holdsDegrees(sample, pair))];
  const found = named.find(({ length }) => length > 0) ?? pointColumns(sample);
  // Beside "latitude", a "station_latitude" is the position of something else.
  const plain = found.filter(([lat]) => PLAIN_NAMES.includes(columnKey(names[lat!]!)));
  const candidates = plain.length > 0 ? plain : found;
  const [position] = candidates;
  if (position && candidates.length === 1)
    return { position, positionNote: `found the position, as if given ${flagsFor(names, position)}.` };
  const columns = `its columns are ${sampled(names, 30)}`;
  if (position) {
    const choices = candidates.slice(0, 5).map((columns) => flagsFor(names, columns));
    const message = `it has ${candidates.length} positions (${columns})`;
    return { kind: "ambiguous", message, remedy: `Choose one: ${choices.join(", or ")}.` };
  }
  if (!xy[0])
    return lacking(
      sample,
      `it has no plain columns for a position (${columns})`,
      "Name them with --lat and --lon, or with --point.",
    );
  return lacking(
    sample,
    `${xy[0]
      .toReversed()
      .map((column) => quoted(names[column]!))
      .join(" and ")} do not hold degrees (${columns})`,
    "Name their system, as in --crs EPSG:2263, or name other columns with --lat and --lon.",
  );
}

/**
 * The columns of a table's position. `refs` are those that the user named, if any. A header further down a file must
 * have the columns that were chosen under the `first`.
 */
export function findPosition(
  sample: Sample,
  { refs, hasCrs = false }: { refs: readonly ColumnRef[]; hasCrs?: boolean },
  first?: Columns & PositionColumns,
): PositionColumns | Problem {
  const named = refs.length === 0 && first ? first.position.map((column) => first.names[column]!) : refs;
  const absent = named.find((ref) => findColumn(sample.names, ref) === undefined);
  if (absent !== undefined) return noSuchColumn(sample, absent);
  if (named.length > 0) return { position: named.map((ref) => findColumn(sample.names, ref)!) };
  if (!sample.position) return guess(sample, hasCrs);
  const positionNote = "took the position from its points. Name other columns with --lat and --lon.";
  return { position: [sample.position.lat, sample.position.lon], positionNote };
}

/** Whether the line that was offered as the header has a position in these columns, and so is a row. */
export function isPositionRow(cells: readonly string[], position: readonly number[]): boolean {
  const parse = position.length === 1 ? parsePair : parseCoordinate;
  return position.length > 0 && position.every((column) => parse(cells[column] ?? "") !== undefined);
}
