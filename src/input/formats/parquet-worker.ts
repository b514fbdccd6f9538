// The thread that turns a Parquet file into CSV, one row group at a time. The columns that nobody needs are left empty.
import { parentPort } from "node:worker_threads";
import {
  type AsyncBuffer,
  type FileMetaData,
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type SchemaElement,
} from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { plainCause } from "../../errors.js";
import { inMemory, onDisk } from "../files/random-access.js";
import { csvLine } from "../text/fields.js";
import type { Reply, Request } from "./parquet.js";

const ROWS_IN_PIECE = 4096;
const PER_SECOND: Readonly<Record<string, number>> = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };

/** The shortest text that gives the same single-precision number, so that 0.1 does not become 0.10000000149. */
function shortestSingle(value: number): string {
  const digits = [6, 7, 8].find((count) => Math.fround(Number(value.toPrecision(count))) === value) ?? 9;
  return String(Number(value.toPrecision(digits)));
}

function writerFor({
  type,
  logical_type: logical,
  converted_type: converted = "UTF8",
  scale,
}: SchemaElement): (value: unknown) => string {
  const iso = (value: unknown): string => new Date(value as number).toISOString();
  if (logical?.type === "DATE" || converted === "DATE")
    return (value) => iso(typeof value === "number" ? value * 86_400_000 : value).slice(0, 10);
  if (logical?.type === "TIMESTAMP" && !logical.isAdjustedToUTC) return (value) => iso(value).slice(0, 19);
  if (logical?.type === "TIME" || converted.startsWith("TIME_")) {
    const perSecond = PER_SECOND[logical?.type === "TIME" ? logical.unit : converted.slice(5)]!;
    return (value) => iso((Number(value) / perSecond) * 1000).slice(11, 19);
  }
  if (logical?.type === "DECIMAL" || converted === "DECIMAL")
    return (value) => Number(value).toFixed(logical?.type === "DECIMAL" ? logical.scale : scale);
  if (type === "FLOAT") return (value) => shortestSingle(value as number);
  return (value) => {
    if (value instanceof Date) return iso(value);
    return typeof value === "object"
      ? JSON.stringify(value, (_, part) => (typeof part === "bigint" ? Number(part) : part))
      : String(value);
  };
}

/** The values of some columns in a row group. */
async function readGroup(
  file: AsyncBuffer,
  metadata: FileMetaData,
  columns: string[],
  rowStart: number,
  rows: number,
): Promise<Map<string, unknown[]>> {
  const values = new Map(columns.map((name) => [name, new Array<unknown>(rows)]));
  let cells = 0;
  await parquetRead({
    ...{ file, metadata, compressors, columns, rowStart, rowEnd: rowStart + rows },
    onChunk({ columnName, columnData, rowStart: from }) {
      const column = values.get(columnName)!;
      for (let i = 0; i < columnData.length && from - rowStart + i < rows; i++, cells++)
        column[from - rowStart + i] = columnData[i];
    },
  });
  if (cells !== rows * columns.length) throw new Error("a column has too few values");
  return values;
}

async function* replies(source: string | Uint8Array): AsyncGenerator<Reply, Reply, number[] | undefined> {
  const { size, slice, release } = typeof source === "string" ? onDisk(source) : inMemory(Buffer.from(source));
  try {
    const file: AsyncBuffer = {
      byteLength: size,
      slice: (start, end = size) => new Uint8Array(slice(start, end)).buffer,
    };
    const metadata = await parquetMetadataAsync(file);
    const elements = parquetSchema(metadata).children.map(({ element }) => element);
    const names = elements.map(({ name }) => name);
    const columns = [...new Set((yield { names }) ?? names.keys())].map((column) => names[column]!);
    const writers = elements.map(writerFor);
    yield { csv: csvLine(names) };
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const rows = Number(group.num_rows);
      const needed = group.columns.filter((column) => columns.includes(column.meta_data!.path_in_schema[0]!));
      yield {
        groupBytes: needed.reduce(
          (sum, column) => sum + Math.max(Number(column.meta_data!.total_uncompressed_size), 8 * rows),
          0,
        ),
      };
      const values = await readGroup(file, metadata, columns, rowStart, rows);
      const ofColumn = names.map((name) => values.get(name));
      for (let first = 0; first < rows && columns.length > 0; first += ROWS_IN_PIECE) {
        let csv = "";
        for (let row = first; row < Math.min(rows, first + ROWS_IN_PIECE); row++) {
          csv += csvLine(
            ofColumn.map((column, i) => ((column?.[row] ?? null) === null ? "" : writers[i]!(column![row]))),
          );
        }
        yield { csv };
      }
      rowStart += rows;
    }
    if (rowStart !== Number(metadata.num_rows)) throw new Error("a row group is missing");
    return { isDone: true };
  } finally {
    release();
  }
}

let current: ReturnType<typeof replies>;

parentPort?.on("message", async ({ source, columns }: Request) => {
  if (source !== undefined) current = replies(source);
  const { value } = await current.next(columns).catch((error) => ({ value: { problem: plainCause(error) } }));
  parentPort?.postMessage(value satisfies Reply);
});
