// Turns the lines of one station list into rows.
import { addBadRow, type RowTally, wrongWidth } from "../input/bad-rows.js";
import { columnKey, isBlank, isEmptyRow } from "../input/fields.js";
import { parseMeasure } from "../input/numbers.js";
import { quoted } from "../wording.js";
import { type CleanRows, cleanRows } from "./clean-rows.js";
import { type Column, headerLayout, type ListLayout, missingColumns } from "./layout.js";
import { toDegreesAndMetres } from "./scale.js";
import { type ListedStation, parseStationId, usafOf } from "./station.js";

export class ListParser {
  readonly tally: RowTally;
  line = 0;
  private readonly stations: ListedStation[] = [];
  private clean: CleanRows | undefined;

  constructor(
    name: string,
    private layout: ListLayout,
    /** The number of the first line that is a row or a header. What comes before is a title. */
    private readonly firstLine: number,
    /** Collects the country of every station outside the US. */
    private readonly elsewhere: Map<string, string>,
  ) {
    this.tally = { name, rows: 0, badRows: 0, samples: [] };
    this.clean = cleanRows(layout);
  }

  /** Takes text that ends with a line break. */
  add(text: string): void {
    let previous = "";
    for (let start = 0, end = 0; start < text.length; start = end + 1) {
      end = text.indexOf("\n", start);
      if (++this.line < this.firstLine) continue;
      const line = text.slice(start, end);
      if (line === previous && line !== "") this.tally.rows++;
      else if (this.addClean(line) || this.addLine(line)) previous = line;
    }
  }

  /** The US rows. */
  finish(): ListedStation[] {
    const { header, columns } = this.layout;
    toDegreesAndMetres(this.stations, columnKey(header[columns.elevation ?? -1] ?? ""));
    return this.stations;
  }

  private addForeign(id: string, country: string): void {
    if (country !== "" || !this.elsewhere.has(id)) this.elsewhere.set(id, country);
  }

  private addClean(line: string): boolean {
    const match = this.clean?.pattern.exec(line);
    if (!match) return false;
    const at = this.clean!.groups;
    const usaf = match[at.usaf]!;
    const wban = match[at.wban]!;
    const id = `${usaf}-${wban}`;
    this.tally.rows++;
    if (match[at.country] !== "US") this.addForeign(id, match[at.country]!);
    else {
      const [name, end] = [match[at.name]?.trim() ?? "", match[at.end] ?? ""];
      const [lat, lon, elevationM] = [toNumber(match[at.lat]), toNumber(match[at.lon]), toNumber(match[at.elevation])];
      this.stations.push({ id, usaf, wban, name, state: match[at.state] || undefined, lat, lon, elevationM, end });
    }
    return true;
  }

  /** Returns whether the line was a good row. */
  private addLine(written: string): boolean {
    if (isEmptyRow(written)) return false;
    const line = written.replace(/^\ufeff|\r+$/g, "");
    const problem = this.addRow(this.layout.split(line));
    const announced = problem === undefined ? undefined : headerLayout(line);
    if (announced && missingColumns(announced).length === 0) {
      this.layout = announced;
      this.clean = cleanRows(announced);
      return false;
    }
    this.tally.rows++;
    if (problem !== undefined) addBadRow(this.tally, this.line, problem);
    return problem === undefined;
  }

  /** Returns what is wrong with the row, if anything. */
  private addRow(fields: string[]): string | undefined {
    const { columns, header } = this.layout;
    const field = (column: Column): string => fields[columns[column] ?? -1] ?? "";
    // Only the dates at the end may be missing, or a cut-off longitude would pass for a whole one.
    const cutOff = !header.slice(fields.length).every((name) => /^(?:BEGIN|END|)$/.test(columnKey(name)));
    if (cutOff || fields.slice(header.length).some((extra) => extra !== ""))
      return wrongWidth(fields.length, header.length);
    const id = parseStationId(field("usaf"), field("wban"));
    if (id === undefined)
      return `${quoted(field("usaf"))} and ${quoted(field("wban"))} are not a USAF and a WBAN number`;
    const country = field("country").toUpperCase();
    if (country !== "US") {
      this.addForeign(id, country);
      return undefined;
    }
    const state = isBlank(field("state")) ? undefined : field("state").toUpperCase();
    if (state !== undefined && !/^[A-Z][A-Z ]*$/.test(state)) return `${quoted(field("state"))} is not a state`;
    const [lat, lon, elevationM] = [field("lat"), field("lon"), field("elevation")].map(parseMeasure);
    const usaf = usafOf(id);
    const wban = id.slice(usaf.length + 1);
    // With a garbled coordinate the tag is still good, so the station stays, and with it its readings.
    this.stations.push({ id, usaf, wban, name: field("name"), state, lat, lon, elevationM, end: field("end") });
    const garbled = [field("lat"), field("lon")].find((text) => !isBlank(text) && parseMeasure(text) === undefined);
    return garbled === undefined ? undefined : `${quoted(garbled)} is not a coordinate`;
  }
}

function toNumber(text: string | undefined): number | undefined {
  return text ? Number(text) : undefined;
}
