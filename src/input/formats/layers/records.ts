// Makes a grid of records that each name their own fields. One pass finds the columns, and another gives the rows.
import { stringify } from "lossless-json";
import { InputError } from "../../../errors.js";
import { counted, grouped } from "../../../wording.js";
import type { Sidecar } from "../../archives/container.js";
import { LIMITS } from "../../files/limits.js";
import type { Stored } from "../../files/spool.js";
import { EMPTY, type Problem } from "../../problem.js";
import { columnKey } from "../../text/fields.js";
import { batchOf, type Cell, HEAD_ROWS, numberCell } from "../grid.js";
import type { StoredBatch, StoredGrid } from "../stored-grid.js";

export interface LayerFile extends Stored {
  name: string;
  head: Buffer;
  /** The one that the user named. If the file is text, it has been turned into UTF-8. */
  encoding: string | undefined;
  /** Undefined where the files beside it cannot be reached. */
  sidecar: Sidecar | undefined;
  /** How much of it the latest `open` has given, from 0 to 1. */
  share(): number;
}

export type Fields = Record<string, unknown>;

export interface Entry {
  /** Where it starts in the file. */
  line: number;
  fields: Fields;
  /** Set for a feature: longitude and latitude in degrees of WGS 84, or why it has none. */
  point?: readonly number[] | "none" | "otherShape" | undefined;
  /** Why it cannot be read. */
  problem?: string | undefined;
}

/** A key, which has a column once it has held a plain value. The keys of the objects that it has held are `inner`. */
interface Key {
  column?: number;
  inner?: Map<string, Key>;
}

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function cellOf(value: unknown): Cell {
  if (value === null || value === undefined) return null;
  if (typeof value === "number" || typeof value === "bigint") return numberCell(value);
  return typeof value === "object" ? stringify(value)! : String(value);
}

/** An object gives a column for each of its keys, as in "address.city". An array or a geometry stays JSON text. */
class Columns {
  readonly names: string[] = [];
  private readonly keys = new Map<string, Key>();
  private readonly taken = new Set<string>();

  add(fields: Fields, keys = this.keys, prefix = ""): void {
    for (const name of Object.keys(fields)) {
      if (!keys.has(name)) keys.set(name, {});
      const [key, value] = [keys.get(name)!, fields[name]];
      if (isNested(value)) {
        key.inner ??= new Map();
        this.add(value, key.inner, `${prefix}${name}.`);
      } else key.column ??= this.append(prefix + name);
    }
  }

  append(wanted: string): number {
    let name = wanted;
    for (let copy = 2; this.taken.has(name); copy++) name = `${wanted}_${copy}`;
    this.taken.add(name);
    return this.names.push(name) - 1;
  }

  fill(row: Cell[], fields: Fields, keys = this.keys): Cell[] {
    for (const name of Object.keys(fields)) {
      const [key, value] = [keys.get(name)!, fields[name]];
      if (isNested(value)) this.fill(row, value, key.inner);
      else row[key.column!] = cellOf(value);
    }
    return row;
  }
}

function isNested(value: unknown): value is Fields {
  return isFields(value) && !("type" in value && Array.isArray(value.coordinates)) && Object.keys(value).length > 0;
}

function addPosition(columns: Columns): { lat: number; lon: number } {
  const taken = columns.names.map(columnKey);
  let prefix = "";
  while (["latitude", "longitude"].some((name) => taken.includes(columnKey(prefix + name)))) prefix += "geometry_";
  return { lat: columns.append(`${prefix}latitude`), lon: columns.append(`${prefix}longitude`) };
}

/** What is to be said about a file as a whole. */
export interface Remarks {
  warnings: string[];
  notes: string[];
}

/** A grid's warnings are given the name of their file later, so it is taken off these. */
export function remarksOn({ warnings, notes }: Remarks, file: string): Remarks {
  return { warnings: warnings.map((warning) => warning.replace(`${file}: `, "")), notes };
}

const CELLS_IN_BATCH = 100_000;

/** `read` is called for each pass. */
export async function recordGrid(
  { name: file, share }: LayerFile,
  read: () => AsyncIterable<Entry[]> | Iterable<Entry[]>,
  { warnings: remarks, notes }: Remarks = { warnings: [], notes: [] },
): Promise<StoredGrid | Problem> {
  const columns = new Columns();
  const first: Entry[] = [];
  const shapes = { features: 0, others: 0, firstOther: 0 };
  let broken: Entry | undefined;
  const refusal = ({ problem, line }: Entry): InputError =>
    new InputError(`${problem}. Fix or remove it.`, { file, line });
  for await (const entries of read()) {
    for (const entry of entries) {
      if (entry.problem) broken ??= entry;
      else if (first.length < HEAD_ROWS - 1) first.push(entry);
      columns.add(entry.fields);
      if (columns.names.length > LIMITS.layerColumns) {
        const problem = `its records have over ${grouped(LIMITS.layerColumns)} different keys, which is the limit. Save the columns that you need as CSV.`;
        throw new InputError(problem, { file, line: entry.line });
      }
      if (entry.point) shapes.features++;
      if (entry.point === "otherShape" && shapes.others++ === 0) shapes.firstOther = shapes.features;
    }
  }
  if (first.length === 0 && broken) throw refusal(broken);
  const position = shapes.features > 0 ? addPosition(columns) : undefined;
  const { names } = columns;
  if (names.length === 0) return { ...EMPTY, message: "it holds no records" };

  function rowOf({ fields, point }: Entry): Cell[] {
    const row = columns.fill(new Array<Cell>(names.length).fill(null), fields);
    if (position && typeof point === "object")
      [row[position.lon], row[position.lat]] = [cellOf(point[0]), cellOf(point[1])];
    return row;
  }

  function batchFrom(entries: readonly Entry[]): StoredBatch {
    const rows = entries.map(rowOf);
    return {
      length: rows.length,
      width(row) {
        if (entries[row]!.problem) throw refusal(entries[row]!);
        return names.length;
      },
      cell: (row, column) => rows[row]![column] ?? null,
      line: (row) => entries[row]!.line,
      problem: (row) => entries[row]!.problem,
      // The text was counted when it was unpacked.
      bytes: 0,
      share: share(),
    };
  }

  async function* batches(): AsyncIterable<StoredBatch> {
    yield { ...batchOf([names]), bytes: 0, share: 0 };
    const most = Math.ceil(CELLS_IN_BATCH / names.length);
    for await (const entries of read())
      for (let at = 0; at < entries.length; at += most) yield batchFrom(entries.slice(at, at + most));
  }

  const unplaced = `${counted(shapes.others, "feature")} of ${grouped(shapes.features)} got no position, because only a single point gives one. The first is feature ${grouped(shapes.firstOther)}. Convert lines and areas to points to have them placed.`;
  const warnings = shapes.others > 0 ? [...remarks, unplaced] : [...remarks];
  return { hasNames: true, position, head: [names, ...first.map(rowOf)], batches, notes, warnings: () => warnings };
}
