// What a dataset gives the rest of rainrank, which sees only an opaque id, an exact amount and a quality.
import type { Part, PartReport } from "../input/scanner.js";
import type { DailyStore } from "../recordings/store.js";
import type { ListFormat } from "../stations/list-format.js";
import type { IdFormat, Matcher, Overrides, StationList } from "../stations/station.js";

export type DatasetName = "gsod";

export interface Dataset {
  name: DatasetName;
  /** As NOAA writes it. */
  title: string;
  ids: IdFormat;
  lists: ListFormat;
  createMatcher(list: StationList, overrides: Overrides): Matcher;
  /** Whether a document that starts with these bytes holds this dataset's recordings. */
  recognises(head: Buffer): boolean;
  createReader(store: DailyStore): RecordingsReader;
  /** Its own terms, for messages: a missing day, the days that are no measurement, and which of two reports is kept. */
  terms: { missing: string; unmeasured: string; kept: string };
}

/** Adds readings to a store. A line may hold any number of them. Each thread has one reader. */
export interface RecordingsReader {
  /** Where files are best read to. */
  readonly buffer?: Buffer | undefined;
  /** Returns the function that reads the part's blocks of whole lines, or why the document cannot be read. */
  open(part: Part, report: PartReport): ((block: Buffer) => void) | string;
}
