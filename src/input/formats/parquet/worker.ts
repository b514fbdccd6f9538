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
function asNumbers(values: readonly unknown[]): Float64Array | undefined {
  const numbers = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) {
    numbers[row] = Number(values[row] ?? Number.NaN);
    if (Math.abs(numbers[row]!) > Number.MAX_SAFE_INTEGER) return undefined;
  }
  return numbers;
}

/** A value is turned into a cell once, however often it occurs. */
function pack(values: readonly unknown[], { isNumber, toCell }: Field): { column: Column; bytes: number } {
  let bytes = values.length;
  const numbers = isNumber && asNumbers(values);
  if (numbers) return { column: numbers, bytes };
  const cells: Cell[] = [];
  const places = new Int32Array(values.length);
  const placeOf = new Map<unknown, number>();
  let place = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (row === 0 || value !== values[row - 1]) place = placeOf.get(value) ?? cells.length;
    if (place === cells.length) {
      placeOf.set(value, place);
      cells.push(value === null || value === undefined ? null : toCell(value));
    }
    places[row] = place;
    const cell = cells[place];
    if (typeof cell === "string") bytes += cell.length;
  }
  return { column: { cells, places }, bytes };
}

class FileDecoder implements Decoder {
  private stored: RandomAccess | undefined;
  private fields: Field[] = [];
  private groupRows: number[] = [];
  private loaded = new Map<number, unknown[]>();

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
        .then((values) => pack(values, field).column)
        .catch(() => undefined);
    }
    return rows;
  }

  async load(group: number, columns: readonly number[]): Promise<void> {
    const rowStart = sum(this.groupRows.slice(0, group));
    this.loaded.clear();
    for (const column of columns)
      this.loaded.set(column, await decode(this.file, this.fields[column]!, rowStart, this.groupRows[group]!));
  }

  async take(from: number, to: number): Promise<Rows> {
    const rows: Rows = { length: to - from, columns: [], bytes: to - from };
    for (const [index, values] of this.loaded) {
      const { column, bytes } = pack(values.slice(from, to), this.fields[index]!);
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
