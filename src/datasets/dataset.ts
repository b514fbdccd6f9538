// What a dataset gives the rest of rainrank, which sees only an opaque id, an exact amount and a quality.

import type { Problem } from "../input/problem.js";
import type { Part, PartReport } from "../input/scanner.js";
import type { GaugeHabits } from "../recordings/habits.js";
import type { DailyStore } from "../recordings/store.js";
import type { AmountUnit } from "../recordings/units.js";
import type { ListFormat } from "../stations/list-format.js";
import type { IdFormat, Matcher, Overrides, StationList } from "../stations/station.js";

export type DatasetName = "gsod" | "ghcn" | "table";

export interface Dataset {
  name: DatasetName;
  /** As NOAA writes it. */
  title: string;
  /** Its name in full. */
  longTitle: string;
  ids: IdFormat;
  lists: ListFormat;
  createMatcher(list: StationList, overrides: Overrides): Matcher;
  /** Whether a document that starts with these bytes is in one of this dataset's own layouts. */
  recognises(head: Buffer): boolean;
  /** Why a document that is easily mistaken for this dataset must not be read. */
  refusal?(head: Buffer): string | undefined;
  createReader(store: DailyStore, givenUnit: AmountUnit | undefined): RecordingsReader;
  /** The unit that the counts of a document in its own layouts settle. Undefined where they say nothing. */
  settleUnit?(counts: PartReport["counts"], given: AmountUnit | undefined): AmountUnit | undefined;
  /** What the user should know about a document, by its counts. */
  warningFor?(counts: PartReport["counts"]): string | undefined;
  /** Whether its own layouts need a column of a Parquet file, by the name's `columnKey`. */
  needsColumn?(key: string): boolean;
  defaultMethod: "standard" | "gauge";
  gauges: GaugeHabits;
  /** For messages: a missing day, the days that are no measurement, which of two reports is kept, and how a plain average errs. */
  terms: { missing: string; unmeasured: string; kept: string; bias: string };
}

/** The rows that a reader counts in its report and does not store. */
export const UNSTORED = ["otherElement", "flagged", "multiDay"] as const;

/** Where NOAA keeps a set of files. Each file has its addresses in the order in which to try them. */
export interface Downloads {
  dataset: DatasetName;
  list: readonly string[];
  recordings(year: number): readonly string[];
  firstYear: number;
  /** Absent while NOAA still adds to it. */
  lastYear?: number;
  coverage: string;
  /** The size of a recent year, where it is large. */
  megabytesPerYear?: number;
  /** Set when one archive holds every year. */
  holdsAllYears?: boolean;
}

/** Adds readings to a store. A line may hold any number of them. Each thread has one reader. */
export interface RecordingsReader {
  /** Where files are best read to. */
  readonly buffer?: Buffer | undefined;
  /** Returns the function that reads the part's blocks of whole lines, or why the document cannot be read. */
  open(part: Part, report: PartReport): ((block: Buffer) => void) | Problem;
  /** Stores what it still holds, and lets go of the store's station-years. It may then read further parts. */
  finish?(): void;
}

/** Recordings without a rain column are of a station that measures other things. Any other column is needed. */
export function headerLacks(column: string): Problem {
  const remedy = "Add that column, or export the file again.";
  return { kind: column === "PRCP" ? "noRain" : "noColumn", message: `its header has no ${column} column`, remedy };
}
