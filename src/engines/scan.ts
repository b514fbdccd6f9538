// Runs a scan on any engine until its assumptions hold, and joins the parts' reports into one for each document.

import { newFindings, type PartReport } from "../input/scanner.js";
import { MOST_SAMPLES } from "../input/table/bad-rows.js";
import { addEvidence } from "../input/table/number-findings.js";
import { settleOrder } from "../input/table/time-findings.js";
import type { DateOrder } from "../input/time/dates.js";
import { addDateEvidence } from "../input/time/evidence.js";
import { compareText } from "../wording.js";
import { type Engine, type ItemOf, type JobOf, type KindName, loadKind, type Plan, type Scanned } from "./plan.js";

function addCounts(whole: Record<string, number>, part: Record<string, number>): void {
  for (const [name, count] of Object.entries(part)) whole[name] = (whole[name] ?? 0) + count;
}

function appendPart(whole: PartReport, part: PartReport): void {
  const shifted = part.samples.map((sample) => ({ ...sample, line: sample.line + whole.lines }));
  whole.samples = [...whole.samples, ...shifted].slice(0, MOST_SAMPLES);
  addDateEvidence(whole.dates, part.dates, whole.lines);
  for (const [name, evidence] of part.numbers ?? []) addEvidence(whole.numbers!.get(name)!, evidence, whole.lines);
  if (part.firstNotDegrees)
    whole.firstNotDegrees ??= { ...part.firstNotDegrees, line: part.firstNotDegrees.line + whole.lines };
  whole.lines += part.lines;
  whole.rows += part.rows;
  whole.badRows += part.badRows;

  whole.notes = [...new Set([...whole.notes, ...part.notes])];
  if (part.warning) whole.warning ??= part.warning;
  addCounts(whole.counts, part.counts);
}

function joinParts(parts: PartReport[]): PartReport[] {
  const documents: PartReport[] = [];
  for (const part of parts.sort((a, b) => compareText(a.name, b.name) || a.start - b.start)) {
    if (part.start === 0) documents.push(part);
    else if (part.needsWhole || documents.at(-1)!.needsWhole) documents.at(-1)!.needsWhole = true;
    else appendPart(documents.at(-1)!, part);
  }
  return documents;
}

/**
 * Parts are scanned side by side, on assumptions: that a file can be cut at any line end, that its dates have the month
 * first, and that its first rows show its unit and its decimal marks. These hold for nearly every file. When one does
 * not, the scan is run again with that knowledge, so the result never rests on a guess.
 */
export async function scan<Name extends KindName>(
  engine: Engine,
  kind: Name,
  job: JobOf<Name>,
  dateOrder: DateOrder | undefined,
): Promise<Scanned<ItemOf<Name>>> {
  const plan: Plan<Name> = {
    kind,
    job,
    encoding: engine.encoding,
    dateOrder: dateOrder ?? "mdy",
    dayFirst: new Set(),
    known: new Map(),
    whole: new Set(),
  };
  const { settle } = await loadKind(kind);
  for (;;) {
    const { reports: parts, items } = await engine.run(plan);
    const reports = joinParts(parts);
    const whole = reports.filter(({ needsWhole }) => needsWhole);
    const dayFirst = reports.filter(
      ({ name, dates, needsWhole }) =>
        !dateOrder && !needsWhole && settleOrder(dates) === "dmy" && !plan.dayFirst.has(name),
    );
    let hasNews = false;
    // What one document settles may depend on the others, so all of them must have been read rightly first.
    const settled = whole.length + dayFirst.length === 0 ? (settle?.(reports, job) ?? []) : [];
    for (const [i, findings] of settled.entries()) {
      const report = reports[i]!;
      const found = newFindings(report, findings, plan.known.get(report.name));
      if (found) plan.known.set(report.name, found);
      hasNews ||= found !== undefined;
    }
    if (whole.length + dayFirst.length === 0 && !hasNews) return { reports, items };
    for (const { name } of whole) plan.whole.add(name);
    for (const { name } of dayFirst) plan.dayFirst.add(name);
  }
}
