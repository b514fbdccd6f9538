// How a dataset describes its station lists to the list reader.
import { CsvRecord } from "../input/text/csv-record.js";
import { decodeText } from "../input/text/encoding.js";
import { rejoinName } from "../input/text/fields.js";
import type { Station } from "./station.js";

export type ListColumn = "name" | "state" | "lat" | "lon" | "elevation" | "end";

/** The fields of one row. Text is made only for those that are asked for. */
export type Fields = Pick<CsvRecord, "length" | "field">;

export interface ListLayout {
  header: readonly string[];
  columns: Partial<Record<ListColumn, number>>;
  /** Takes a line with its line end. */
  split(line: Buffer): Fields;
  /** A row's id and country, with "US" for the US, or what is wrong with them. `state` stands in for an empty tag. */
  identify(fields: Fields): { id: string; country: string; state?: string | undefined } | string;
  /** Converts the whole list to degrees and metres, where it may be in other units. */
  rescale?(stations: readonly Station[]): void;
}

export interface ListFormat {
  /** The layout that a header announces, what is wrong with the header, or undefined for any other line. */
  headerLayout(line: string): ListLayout | string | undefined;
  /** The layout of a row in a list without a header. */
  rowLayout(line: string): ListLayout | undefined;
  /** How a row starts, even a broken one. */
  rowStart: RegExp;
  /** Where the column names are too common to go by: what the start of a list must hold. */
  anyId?: RegExp;
  /** What to tell a user who gave no list. */
  description: string;
}

function fieldsOf(texts: readonly string[]): Fields {
  return { length: texts.length, field: (i) => texts[i] ?? "" };
}

export function splitAtDelimiter(delimiter: string, width: number, nameAt: number | undefined): ListLayout["split"] {
  const record = new CsvRecord(delimiter);
  return (line) => {
    record.readLine(line);
    if (record.length <= width) return record;
    const texts = record.texts();
    rejoinName(texts, width, nameAt);
    return fieldsOf(texts);
  };
}

export function splitAtPositions(starts: readonly number[]): ListLayout["split"] {
  return (line) => {
    const text = decodeText(line);
    return {
      length: starts.length,
      field: (i) => (i < starts.length ? text.slice(starts[i], starts[i + 1]).trim() : ""),
    };
  };
}
