// Turns the lines of one station list into rows.
import { addBadRow, type RowTally, wrongWidth } from "../input/bad-rows.js";
import { columnKey, isBlank, isEmptyRow } from "../input/fields.js";
import { parseMeasure } from "../input/numbers.js";
import { quoted } from "../wording.js";
import { type Column, headerLayout, type ListLayout, missingColumns } from "./layout.js";
import { parseStationId, type Station, usafOf } from "./station.js";

export interface ListedStation extends Station {
  id: string;
  /** The last day of record as written, which tells the newer of two rows. */
  end: string;
}

const HIGHEST_LAND_M = 8900;
const LOWEST_LAND_M = -450;
const SENTINEL = /^[+-]?9{3,}(?:\.9*)?$/;

export class ListParser {
  readonly tally: RowTally;
  line = 0;
  private readonly stations: ListedStation[] = [];
  private readonly seen = new Set<string>();

  constructor(
    name: string,
    private layout: ListLayout,
    /** The number of the first line that is a row or a header. What comes before is a title. */
    private readonly firstLine: number,
    /** Collects the country of every station outside the US. */
    private readonly elsewhere: Map<string, string>,
  ) {
    this.tally = { name, rows: 0, badRows: 0, samples: [] };
  }

  /** Takes text that ends with a line break. */
  add(text: string): void {
    for (let start = 0; start < text.length; ) {
      const end = text.indexOf("\n", start);
      this.addLine(text.slice(start, end));
      start = end + 1;
    }
  }

  /** The US rows, in degrees and metres. */
  finish(): ListedStation[] {
    const { stations, layout } = this;
    // One row cannot tell +00150 thousandths from 150 degrees, but a list in thousandths is mostly out of range.
    let balance = 0;
    for (const { lon } of stations) if (lon && !SENTINEL.test(String(lon))) balance += Math.abs(lon) > 360 ? 1 : -1;
    const perDegree = balance > 0 ? 1000 : 1;
    const unit = columnKey(layout.header[layout.columns.elevation ?? -1] ?? "");
    const inTenths =
      unit === "ELEV1M" ||
      (perDegree > 1 && !unit.endsWith("M") && stations.every(({ elevationM }) => Number.isInteger(elevationM ?? 0)));
    for (const station of stations) {
      if (station.lat !== undefined) station.lat /= perDegree;
      if (station.lon !== undefined) station.lon /= perDegree;
      const metres = (station.elevationM ?? Number.NaN) / (inTenths ? 10 : 1);
      station.elevationM = metres > LOWEST_LAND_M && metres < HIGHEST_LAND_M ? metres : undefined;
    }
    return stations;
  }

  private addLine(written: string): void {
    if (++this.line < this.firstLine) return;
    if (this.seen.has(written)) {
      this.tally.rows++;
      return;
    }
    if (isEmptyRow(written)) return;
    const line = written.replace(/^\ufeff|\r+$/g, "");
    const problem = this.addRow(this.layout.split(line));
    const announced = problem === undefined ? undefined : headerLayout(line);
    if (announced && missingColumns(announced).length === 0) {
      this.layout = announced;
      return;
    }
    this.tally.rows++;
    if (problem === undefined) this.seen.add(written);
    else addBadRow(this.tally, this.line, problem);
  }

  /** Returns what is wrong with the row, if anything. */
  private addRow(fields: string[]): string | undefined {
    const { columns, header } = this.layout;
    const field = (column: Column): string => fields[columns[column] ?? -1] ?? "";
    // Only the dates at the end may be missing, or a cut-off longitude would pass for a whole one.
    const cutOff = !header.slice(fields.length).every((name) => /^(?:BEGIN|END|)$/.test(columnKey(name)));
    if (cutOff || fields.slice(header.length).some((extra) => extra !== "")) {
      return wrongWidth(fields.length, header.length);
    }
    const id = parseStationId(field("usaf"), field("wban"));
    if (id === undefined)
      return `${quoted(field("usaf"))} and ${quoted(field("wban"))} are not a USAF and a WBAN number`;
    const country = field("country").toUpperCase();
    if (country !== "US") {
      if (!this.elsewhere.get(id)) this.elsewhere.set(id, country);
      return undefined;
    }
    const state = isBlank(field("state")) ? undefined : field("state").toUpperCase();
    if (state !== undefined && !/^[A-Z][A-Z ]*$/.test(state)) return `${quoted(field("state"))} is not a state`;
    const [lat, lon, elevationM] = [field("lat"), field("lon"), field("elevation")].map(parseMeasure);
    const usaf = usafOf(id);
    const wban = id.slice(usaf.length + 1);
    const garbled = [lat === undefined && field("lat"), lon === undefined && field("lon")].find(
      (text) => text && !isBlank(text),
    );
    // The tag is still good, so the station stays, and with it its readings.
    this.stations.push({ id, usaf, wban, name: field("name"), state, lat, lon, elevationM, end: field("end") });
    return garbled ? `${quoted(garbled)} is not a coordinate` : undefined;
  }
}
