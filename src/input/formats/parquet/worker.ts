// The thread that decodes Parquet files. Each column is decoded on its own, so that one cannot spoil another.
import { parentPort } from "node:worker_threads";
import { sum } from "d3-array";
import {
  type AsyncBuffer,
  type FileMetaData,
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type SchemaElement,
  type SchemaTree,
} from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { plainCause } from "../../../errors.js";
import { inMemory, onDisk, type RandomAccess } from "../../files/random-access.js";
import type { Cell } from "../grid.js";
import type { Column, Decoder, Reply, Request, Rows } from "./columns.js";
import { geometryColumn } from "./geometry.js";
import { hintsOf } from "./hints.js";
import { type ColumnType, columnType } from "./types.js";

/** A column of the open file. */
interface Field extends ColumnType {
  /** Describes a file with this column alone. */
  metadata: FileMetaData;
}

function elementsOf({ element, children }: SchemaTree): SchemaElement[] {
  return [element, ...children.flatMap(elementsOf)];
}

function fieldsOf(whole: FileMetaData): Field[] {
  const { element: root, children } = parquetSchema(whole);
  const hints = hintsOf(whole);
  let leavesBefore = 0;
  return children.map((tree) => {
    const elements = elementsOf(tree);
    const type = columnType(elements, hints.get(tree.element.name) ?? {});
    const from = leavesBefore;
    leavesBefore += elements.filter(({ num_children }) => !num_children).length;
    const row_groups = whole.row_groups.map((group) => ({
      ...group,
      columns: group.columns.slice(from, leavesBefore),
    }));
    return { ...type, metadata: { ...whole, schema: [{ ...root, num_children: 1 }, ...type.elements], row_groups } };
  });
}

async function decode(file: AsyncBuffer, field: Field, rowStart: number, rows: number): Promise<unknown[]> {
  const { metadata, parsers } = field;
  const values = new Array<unknown>(rows);
  let count = 0;
  if (rows === 0) return values;
  await parquetRead({
    ...{ file, metadata, compressors, parsers, utf8: false, rowStart, rowEnd: rowStart + rows },
    onChunk({ columnData, rowStart: from }) {
      const offset = from - rowStart;
      for (let i = 0; i < columnData.length && offset + i < rows; i++, count++) values[offset + i] = columnData[i];
    },
  });
  if (count !== rows) throw new Error("a column has too few values");
  return values;
}

/** Undefined if a value needs more than a number: it is infinite, or an integer of too many digits. */
function asNumbers(values: readonly unknown[], from: number, to: number): Float64Array | undefined {
  const numbers = new Float64Array(to - from);
  for (let i = 0; i < numbers.length; i++) {
    numbers[i] = Number(values[from + i] ?? Number.NaN);
    if (Math.abs(numbers[i]!) > Number.MAX_SAFE_INTEGER) return undefined;
  }
  return numbers;
}

/** Beyond this many, the values of a column are taken not to repeat, and are forgotten. */
const MOST_KNOWN = 200_000;

/** Packs the values of one column, some rows at a time. A value becomes a cell and is sent once, however often it occurs. */
class Packer {
  private readonly placeOf = new Map<unknown, number>();
  /** By place: the value, the length of its text, and the place that followed it last. */
  private readonly seen: { value: unknown; length: number; next: number }[] = [];

  constructor(
    private readonly values: readonly unknown[],
    private readonly field: Field,
  ) {}

  pack(from = 0, to = this.values.length): { column: Column; bytes: number } {
    const { values, placeOf, seen } = this;
    let bytes = to - from;
    const numbers = this.field.isNumber && asNumbers(values, from, to);
    if (numbers) return { column: numbers, bytes };
    if (seen.length > MOST_KNOWN) {
      placeOf.clear();
      seen.length = 0;
    }
    const column = { known: seen.length, cells: [] as Cell[], places: new Int32Array(to - from) };
    let last = seen[0];
    for (let row = from; row < to; row++) {
      const value = values[row];
      const isAsBefore = last !== undefined && seen[last.next]!.value === value;
      const place = isAsBefore ? last!.next : (placeOf.get(value) ?? this.add(value, column.cells));
      if (last) last.next = place;
      last = seen[place]!;
      column.places[row - from] = place;
      bytes += last.length;
    }
    return { column, bytes };
  }

  private add(value: unknown, cells: Cell[]): number {
    const cell = value === null || value === undefined ? null : this.field.toCell(value);
    const place = this.seen.length;
    cells.push(cell);
    this.seen.push({ value, length: typeof cell === "string" ? cell.length : 0, next: place });
    this.placeOf.set(value, place);
    return place;
  }
}

class FileDecoder implements Decoder {
  private stored: RandomAccess | undefined;
  private fields: Field[] = [];
  private groupRows: number[] = [];
  private loaded = new Map<number, Packer>();

  private get file(): AsyncBuffer {
    const { size, slice } = this.stored!;
    return { byteLength: size, slice: (start, end = size) => new Uint8Array(slice(start, end)).buffer };
  }

  async open(source: string | Uint8Array): ReturnType<Decoder["open"]> {
    this.stored = typeof source === "string" ? onDisk(source) : inMemory(Buffer.from(source));
    const whole = await parquetMetadataAsync(this.file);
    this.fields = fieldsOf(whole);
    this.groupRows = whole.row_groups.map((group) => Number(group.num_rows));
    if (this.groupRows.some((rows) => !(rows >= 0)) || sum(this.groupRows) !== Number(whole.num_rows))
      throw new Error("a row group is missing");
    const bytesOf = ({ metadata }: Field, group: number, rows: number): number =>
      sum(metadata.row_groups[group]!.columns, ({ meta_data }) =>
        Math.max(Number(meta_data?.total_uncompressed_size ?? 0), 8 * rows),
      );
    return {
      names: this.fields.map(({ elements }) => elements[0]!.name),
      geometry: geometryColumn(whole),
      groups: this.groupRows.map((rows, i) => ({ rows, bytes: this.fields.map((field) => bytesOf(field, i, rows)) })),
      warnings: this.fields.map(({ warning }) => warning),
    };
  }

  async head(most: number, columns: readonly number[]): Promise<Rows> {
    const rows: Rows = { length: Math.min(most, sum(this.groupRows)), columns: [], bytes: 0 };
    for (const column of columns) {
      const field = this.fields[column]!;
      // A run that needs the column meets the same failure in `load`.
      rows.columns[column] = await decode(this.file, field, 0, rows.length)
        .then((values) => new Packer(values, field).pack().column)
        .catch(() => undefined);
    }
    return rows;
  }

  async load(group: number, columns: readonly number[]): Promise<void> {
    const rowStart = sum(this.groupRows.slice(0, group));
    this.loaded.clear();
    for (const column of columns) {
      const field = this.fields[column]!;
      this.loaded.set(column, new Packer(await decode(this.file, field, rowStart, this.groupRows[group]!), field));
    }
  }

  async take(from: number, to: number): Promise<Rows> {
    const rows: Rows = { length: to - from, columns: [], bytes: to - from };
    for (const [index, packer] of this.loaded) {
      const { column, bytes } = packer.pack(from, to);
      rows.columns[index] = column;
      rows.bytes += bytes;
    }
    return rows;
  }

  async close(): Promise<void> {
    this.stored?.release();
    this.stored = undefined;
    this.loaded.clear();
  }
}

const decoder = new FileDecoder();

parentPort?.on("message", async ([name, ...parameters]: Request) => {
  const reply: Reply = await (decoder[name] as (...parameters: unknown[]) => Promise<unknown>)(...parameters).then(
    (result) => ({ result }),
    (error) => ({ problem: plainCause(error) }),
  );
  parentPort?.postMessage(reply);
});
