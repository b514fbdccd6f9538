import type { Messages } from "../../wording.js";
import type { PartReport } from "../scanner.js";
import type { DateOrder } from "../time/dates.js";
import { numberMessages } from "./number-findings.js";
import { checkDateOrder, timeNotes, timeWarnings, zoneNotes } from "./time-findings.js";

const MOST_NOTES = 3;

/** What was doubted and what was chosen in the times and numbers of some tables. Dates that cannot be read throw. */
export function cellMessages(
  read: readonly PartReport[],
  { dateOrder, timezone }: { dateOrder?: DateOrder | undefined; timezone?: string | undefined },
  handlesOffsets = false,
): Messages {
  const doubts = dateOrder ? [] : read.flatMap(({ name, dates }) => checkDateOrder(name, dates, true));
  const zones = timezone === undefined ? [] : read.flatMap((report) => zoneNotes(report, timezone));
  const numbers = numberMessages(read);
  return {
    warnings: [
      ...read.flatMap(({ name, warning }) => (warning ? `${name}: ${warning}` : [])),
      ...doubts.slice(0, 1),
      ...timeWarnings(read, timezone, handlesOffsets),
      ...numbers.warnings,
    ],
    notes: [
      ...[...new Set(read.flatMap(({ notes }) => notes))].slice(0, MOST_NOTES),
      ...timeNotes(read),
      ...zones.slice(0, MOST_NOTES),
      ...numbers.notes,
    ],
  };
}
