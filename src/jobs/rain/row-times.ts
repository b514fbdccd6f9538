// Judges the times of one table, and says how they were put on days.

import { Instants, type RowTime } from "../../enrich/rain/local-days.js";
import { describePlace, InputError } from "../../errors.js";
import { checkDateOrder, offsetText } from "../../input/table/time-findings.js";
import type { DateEvidence } from "../../input/time/evidence.js";
import { areaOf, offsetOf, USUAL_AREA, zoneNamed } from "../../input/time/zone-names.js";
import { counted, type Messages } from "../../wording.js";
import type { EstimatorOptions } from "./estimator.js";

export class RowTimes {
  readonly instants: Instants;
  private unread = 0;
  private firstUnread: { problem: string; line: number | undefined } | undefined;

  /** `file` is what messages call the table. */
  constructor(
    private readonly file: string,
    private readonly options: EstimatorOptions,
  ) {
    this.instants = new Instants(options.timezone);
  }

  /** Takes a row's time, or why it is no day. */
  add(time: RowTime | string | undefined, line?: number): void {
    if (typeof time === "object") this.instants.add(time);
    else if (time !== undefined) {
      this.unread++;
      this.firstUnread ??= { problem: time, line };
    }
  }

  /** Throws if the dates have no one order, or under `strict` if a time is no day. */
  judge(evidence: DateEvidence): Messages {
    const { file, options, instants, firstUnread } = this;
    const { timezone } = options;
    const warnings = options.dateOrder ? [] : checkDateOrder(file, evidence, true);
    const notes = this.abbreviationNotes(evidence);
    if (firstUnread) {
      const { problem, line } = firstUnread;
      if (options.strict)
        throw new InputError(`${problem}. Fix the row, or run without --strict to leave its rain empty.`, {
          file,
          line,
        });
      warnings.push(
        `${describePlace({ file, line })}: ${problem}. The rain is left empty in ${counted(this.unread, "row")} whose time is no day.`,
      );
    }
    if (instants.areMidnights && timezone === undefined)
      warnings.push(
        `${file}: every time is midnight in UTC, which is how tools store a date, so each was taken for that date. Pass --timezone UTC to confirm it, or another zone if they are instants.`,
      );
    else if (instants.areMidnights && timezone !== "UTC")
      warnings.push(
        `${file}: every time is midnight in UTC, and was put on its day in ${timezone}. If they stand for dates, pass --timezone UTC.`,
      );
    else if (instants.count > 0)
      notes.push(
        `${file}: put ${counted(instants.count, "instant")} on the day ${timezone ? `in ${timezone}` : "at each row's own place"}.`,
      );
    return { warnings, notes };
  }

  private abbreviationNotes({ zones }: DateEvidence): string[] {
    const { timezone } = this.options;
    const zone = zoneNamed(timezone);
    const names = Object.keys(zones);
    const meanings = names
      .filter((name) => name !== "GMT")
      .map((name) => {
        const offset = offsetOf(name, zone, areaOf(names) ?? USUAL_AREA);
        return `${name} as ${offset === undefined ? "local time" : offsetText(offset)}`;
      });
    return meanings.length > 0 ? [`${this.file}: read ${meanings.join(", ")}.`] : [];
  }
}
