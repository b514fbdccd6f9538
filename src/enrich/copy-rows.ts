// Copies the rows of one document, and appends each row's region.

import { isUtf8 } from "node:buffer";
import { NO_REGION } from "../aggregate/job.js";
import { InputError } from "../errors.js";
import { PLACEMENT_METHODS } from "../geo/place.js";
import { Cells } from "../input/cells/cells.js";
import { PositionReader } from "../input/cells/position.js";
import type { Document } from "../input/documents.js";
import { emptyReport, type PartReport } from "../input/scanner.js";
import { addBadRow, wrongWidth } from "../input/table/bad-rows.js";
import { type ColumnRef, findColumn } from "../input/table/columns.js";
import { type Heading, headingNotes, isHeaderAgain } from "../input/table/heading.js";
import { BROKEN_QUOTE, eachRecord } from "../input/table/records.js";
import { CsvRecord } from "../input/text/csv-record.js";
import { CR, decodeText } from "../input/text/encoding.js";
import { isComment } from "../input/text/fields.js";
import type { Locate } from "./locator.js";
import type { Output } from "./output.js";

export interface Copying {
  /** The columns of the output, before the added ones. */
  columns: readonly string[];
  position: readonly ColumnRef[];
  locate: Locate;
  /** Whether a point with its coordinates exchanged lies in a region. */
  holds(lat: number, lon: number): boolean;
  output: Output;
}

/** Where each name stands among the output's columns. The second "id" of a file goes to the second "id" there. */
export function placesOf(names: readonly string[], columns: readonly string[]): number[] {
  const last = new Map<string, number>();
  return names.map((name) => {
    const from = last.get(name);
    const place = from === -1 ? -1 : columns.indexOf(name, (from ?? -1) + 1);
    last.set(name, place);
    return place;
  });
}

const NOWHERE: ReturnType<Locate> = { method: "unassigned" };

export async function copyRows(
  document: Document,
  heading: Heading,
  { columns, position, locate, holds, output }: Copying,
): Promise<PartReport> {
  const { delimiter } = heading;
  const report = emptyReport({ ...document, start: 0 });
  const record = new CsvRecord(delimiter);
  const layoutOf = (names: string[]) => {
    const places = placesOf(names, columns);
    return {
      names,
      places,
      point: new PositionReader(
        new Cells(record, names.length),
        position.map((ref) => findColumn(names, ref)!),
      ),
      isAsWritten:
        delimiter === output.delimiter && names.length === columns.length && places.every((place, i) => place === i),
    };
  };
  let { names, places, point, isAsWritten } = layoutOf(heading.names);
  const counts = { inRegion: 0, nearRegion: 0, outsideRegions: 0, noPosition: 0, badPosition: 0, insideIfSwapped: 0 };
  const added = ({ state = NO_REGION, method, distanceKm }: ReturnType<Locate>): string[] => [
    state,
    method,
    distanceKm?.toFixed(3) ?? "",
  ];
  /** The encoded region and method, by method and region. */
  const endings = new Map(PLACEMENT_METHODS.map((method) => [method, new Map<string | undefined, Buffer>()]));
  const checked = { bytes: Buffer.alloc(0) as Buffer, isUtf8: true };

  /** Cells beyond the header follow the added ones, so that those stay in their columns. */
  const rewrite = (cells: readonly string[], placement: ReturnType<Locate>): void => {
    const row = new Array<string>(columns.length).fill("");
    places.forEach((place, i) => {
      row[place] = cells[i] ?? "";
    });
    const extra = cells.slice(names.length);
    output.add(output.encode([...row, ...added(placement), ...(extra.some(Boolean) ? extra : [])]));
  };

  const placeRow = (): ReturnType<Locate> | undefined => {
    if (!point.read()) {
      const texts = record.texts();
      if (texts.length === 1 && (texts[0] === "" || isComment(texts[0]!))) return undefined;
      if (isHeaderAgain(texts, names)) {
        const isWhole =
          !placesOf(texts, columns).includes(-1) && position.every((ref) => findColumn(texts, ref) !== undefined);
        if (!isWhole)
          throw new InputError("a header with other columns starts here. Split the file.", {
            file: document.name,
            line: report.lines,
          });
        ({ names, places, point, isAsWritten } = layoutOf(
          texts.length < names.length && names[0] === "" ? names : texts,
        ));
        return undefined;
      }
      counts.noPosition++;
      if (point.isGarbled()) counts.badPosition++;
      return NOWHERE;
    }
    const placement = locate(point);
    counts[placement.method === "polygon" ? "inRegion" : placement.state ? "nearRegion" : "outsideRegions"]++;
    if (placement.method !== "polygon" && holds(point.lon, point.lat)) counts.insideIfSwapped++;
    return placement;
  };

  await eachRecord({ ...document, isWhole: true }, record, heading.titleLines, report, {
    add(start, end) {
      const { bytes } = record;
      const isTooLong = record.hasFieldsFrom(names.length);
      const placement = isTooLong ? NOWHERE : placeRow();
      if (!placement) return;
      report.rows++;
      if (isTooLong) addBadRow(report, report.lines, wrongWidth(record.length, names.length));
      if (bytes !== checked.bytes) Object.assign(checked, { bytes, isUtf8: isUtf8(bytes) });
      if (!isAsWritten || record.length !== names.length || !checked.isUtf8)
        return rewrite(record.untrimmedTexts(), placement);
      output.add(bytes, start, end - (bytes[end - 2] === CR ? 2 : 1));
      const { state, method, distanceKm } = placement;
      const known = endings.get(method)!;
      if (!known.has(state)) known.set(state, output.encode(["", ...added({ state, method })]));
      const ending = known.get(state)!;
      output.add(ending, 0, ending.length - Number(distanceKm !== undefined));
      if (distanceKm !== undefined) output.add(Buffer.from(`${distanceKm.toFixed(3)}\n`));
    },
    addBroken(line) {
      report.rows++;
      addBadRow(report, report.lines, BROKEN_QUOTE);
      rewrite(decodeText(line).replace(/\r$/, "").split(delimiter), NOWHERE);
    },
  });
  return {
    ...report,
    counts,
    notes: heading.titleLines > 0 ? headingNotes(document.name, heading, document.linesAbove) : [],
  };
}
