// Turns the lines of one station list into rows.

import { parseMeasure } from "../input/cells/numbers.js";
import type { Document } from "../input/documents.js";
import { addBadRow, type RowTally, wrongWidth } from "../input/table/bad-rows.js";
import { decodeText, LF } from "../input/text/encoding.js";
import { columnKey, isBlank, isComment, isEmptyRow } from "../input/text/fields.js";
import { quoted } from "../wording.js";
import type { Fields, ListColumn, ListFormat, ListLayout } from "./list-format.js";
import { isInTerritory, postalCode, TERRITORIES } from "./states.js";
import type { ListedStation } from "./station.js";

const HIGHEST_LAND_M = 8900;
const LOWEST_LAND_M = -450;

/** Which stations count beside those of the US. */
export interface Reach {
  /** Those that are listed under a territory's own country letters. */
  territories?: boolean | undefined;
  /** All of them. */
  worldwide?: boolean | undefined;
}

export interface ListOpening {
  layout: ListLayout;
  /** The number of the first line that is a row or a header. What comes before is a title. */
  firstLine: number;
  /** See `belowHeader`. */
  prefix: string;
  units: string[];
}

export class ListParser {
  readonly tally: RowTally;
  line = 0;
  /** Text in the state column that is no state. Those stations count as untagged. */
  readonly oddTags: { line: number; tag: string }[] = [];
  private layout: ListLayout;
  private readonly stations: ListedStation[] = [];
  /** The country letters of those that are listed under a territory's. */
  private readonly territories = new Map<string, string>();

  constructor(
    { name, linesAbove = 0 }: Document,
    private readonly format: ListFormat,
    private readonly opening: ListOpening,
    /** Collects the country of every station outside the US. */
    private readonly foreign: Map<string, string>,
    private readonly reach: Reach,
  ) {
    this.layout = opening.layout;
    this.tally = { name, linesAbove, rows: 0, badRows: 0, samples: [] };
  }

  /** Takes whole lines. */
  add(block: Buffer): void {
    let previous: Buffer | undefined;
    for (let start = 0, end = 0; start < block.length; start = end) {
      end = block.indexOf(LF, start) + 1;
      if (++this.line < this.opening.firstLine) continue;
      const line = block.subarray(start, end);
      // Some lists give every row several times.
      if (previous?.equals(line)) this.tally.rows++;
      else if (this.addLine(line)) previous = line;
    }
  }

  /** The US rows. An impossible elevation is a code for "unknown". */
  finish(): ListedStation[] {
    this.layout.rescale?.(this.stations);
    for (const station of this.stations) {
      const metres = station.elevationM ?? Number.NaN;
      if (!(metres > LOWEST_LAND_M && metres < HIGHEST_LAND_M)) station.elevationM = undefined;
    }
    return this.stations.filter((station) => {
      const country = this.territories.get(station.id);
      if (country === undefined) return true;
      const isThere = isInTerritory(country, station);
      if (!isThere || !this.reach.territories) this.foreign.set(station.id, isThere ? country : "abroad");
      return isThere && this.reach.territories;
    });
  }

  /** Returns whether the line was a good row. */
  private addLine(line: Buffer): boolean {
    const before = this.stations.length;
    const problem = this.addRow(this.layout.split(line));
    if (problem !== undefined) {
      const text = decodeText(line).replace(/\r*\n$/, "");
      const announced = this.format.headerLayout(this.opening.prefix + text);
      if (typeof announced === "object") this.layout = announced;
      if (typeof announced === "object" || isEmptyRow(text) || isComment(text) || this.opening.units.includes(text))
        return false;
      addBadRow(
        this.tally,
        this.line,
        problem,
        this.stations.length > before ? "was kept without its position" : undefined,
      );
    }
    this.tally.rows++;
    return problem === undefined;
  }

  private hasRightWidth(fields: Fields): boolean {
    const { header } = this.layout;
    if (fields.length === header.length) return true;
    for (let i = header.length; i < fields.length; i++) if (fields.field(i) !== "") return false;
    // Only the dates at the end may be missing. Otherwise a longitude that is cut short would be taken as whole.
    return header.slice(fields.length).every((name) => /^(?:BEGIN|END|)$/.test(columnKey(name)));
  }

  /** Returns what is wrong with the row, if anything. */
  private addRow(fields: Fields): string | undefined {
    const { columns, header } = this.layout;
    if (!this.hasRightWidth(fields)) return wrongWidth(fields.length, header.length);
    const identity = this.layout.identify(fields);
    if (typeof identity === "string") return identity;
    const { id, country } = identity;
    const territory = this.reach.worldwide ? undefined : TERRITORIES[country];
    if (country !== "US" && !territory && !this.reach.worldwide) {
      if (country !== "" || !this.foreign.has(id)) this.foreign.set(id, country);
      return undefined;
    }
    const field = (column: ListColumn): string => fields.field(columns[column] ?? fields.length);
    const [tag, north, east] = [field("state"), field("lat"), field("lon")];
    const named = tag.length === 2 && /^[A-Z]{2}$/i.test(tag) ? tag.toUpperCase() : postalCode(tag);
    const state = this.reach.worldwide ? undefined : (territory ?? (isBlank(tag) ? identity.state : named));
    if (!state && !isBlank(tag) && !this.reach.worldwide) this.oddTags.push({ line: this.line, tag });
    const [lat, lon, elevationM] = [north, east, field("elevation")].map(parseMeasure);
    // A station with a bad coordinate is kept, because its tag is still good.
    if (territory) this.territories.set(id, country);
    this.stations.push({ id, name: field("name"), state, lat, lon, elevationM, end: field("end") });
    if (lat === undefined && !isBlank(north)) return `${quoted(north)} is not a coordinate`;
    return lon === undefined && !isBlank(east) ? `${quoted(east)} is not a coordinate` : undefined;
  }
}
