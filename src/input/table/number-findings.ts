// What whole columns of numbers settle, and what the user must be told of it.
import { counted, type Messages, quoted } from "../../wording.js";
import type { NumberEvidence } from "../cells/number-column.js";
import type { DecimalMark } from "../cells/numbers.js";
import type { Findings, PartReport } from "../scanner.js";

/** Adds the evidence of a later part of the same document. */
export function addEvidence(whole: NumberEvidence, part: NumberEvidence, linesBefore: number): void {
  for (const key of ["point", "comma", "openPoint", "openComma", "traces", "truths", "dropped", "others"] as const)
    whole[key] += part[key];
  for (const [code, count] of Object.entries(part.codes)) whole.codes[code] = (whole.codes[code] ?? 0) + count;
  whole.least = Math.min(whole.least, part.least);
  whole.most = Math.max(whole.most, part.most);
  if (part.firstDropped) whole.firstDropped ??= { ...part.firstDropped, line: part.firstDropped.line + linesBefore };
}

/** A column's own values decide. Failing that the other columns do, unless they too leave it open. */
function markOf(own: NumberEvidence, all: readonly NumberEvidence[]): DecimalMark {
  const leaning = own.point - own.comma || all.reduce((sum, { point, comma }) => sum + point - comma, 0);
  return leaning === 0 ? own.usualMark : leaning > 0 ? "." : ",";
}

/** The decimal mark of each column in which it matters. */
export function settleMarks({ numbers = new Map() }: PartReport): Findings {
  const open = [...numbers].filter(([, { openPoint, openComma }]) => openPoint + openComma > 0);
  return Object.fromEntries(open.map(([name, own]) => [`mark of ${name}`, markOf(own, [...numbers.values()])]));
}

/** The codes that lie far outside all other values. One that has under three digits before the point must recur. */
function outliersOf({ codes, others, least, most }: NumberEvidence): [string, number][] {
  const isFar = (code: number): boolean =>
    code < 0 ? code < least && (least >= 0 || code < 3 * least) : code > 3 * Math.max(most, 0);
  return Object.entries(codes).filter(
    ([code, count]) => others > 0 && isFar(Number(code)) && (count > 1 || /\d{3}|99\.9/.test(code)),
  );
}

/** What was dropped, doubted and chosen in the documents' numbers. Each thing is said once for a column. */
export function numberMessages(reports: readonly PartReport[]): Messages {
  const [warnings, notes] = [new Map<string, string>(), new Map<string, string>()];
  const say = (into: Map<string, string>, key: string, message: string): unknown =>
    into.has(key) || into.set(key, message);
  for (const { name: file, numbers = new Map<string, NumberEvidence>(), assumed, linesAbove } of reports) {
    for (const [name, evidence] of numbers) {
      const { point, comma, openPoint, openComma, traces, firstDropped } = evidence;
      const column = `the column ${quoted(name)}`;
      if (firstDropped) {
        const dropped = counted(
          reports.reduce((sum, report) => sum + (report.numbers?.get(name)?.dropped ?? 0), 0),
          "value",
        );
        const place = `${file}, line ${firstDropped.line + linesAbove}`;
        say(
          warnings,
          `dropped ${name}`,
          `${place}: ${quoted(firstDropped.text)} is not a number, so ${column} leaves out ${dropped}. The rows still count. If it means missing, name it with --na.`,
        );
      }
      for (const [code, count] of outliersOf(evidence)) {
        say(
          warnings,
          `${code} ${name}`,
          `${file}: ${column} has ${code} in ${counted(count, "row")}, far from all its other values. If that is a code for missing, pass --na ${code}.`,
        );
      }
      if (point > 0 && comma > 0)
        say(warnings, `mixed ${name}`, `${file}: ${column} has both decimal points and decimal commas. Check it.`);
      const mark = assumed?.[`mark of ${name}`];
      if (openComma > 0 || (openPoint > 0 && (mark === "," || evidence.usualMark === ","))) {
        const sample = openComma > 0 ? "1,250" : "1.250";
        const meaning = sample[1] === mark ? "one and a quarter" : "1250";
        say(
          point + comma > 0 ? notes : warnings,
          `mark ${name}`,
          `${file}: in ${column}, a number such as ${sample} was read as ${meaning}.`,
        );
      }
      if (evidence.truths > 0) say(notes, `truth ${name}`, `${file}: in ${column}, true was read as 1 and false as 0.`);
      if (traces > 0) say(notes, `trace ${name}`, `${file}: in ${column}, T was read as a trace, which is 0.`);
    }
  }
  return { warnings: [...warnings.values()], notes: [...notes.values()] };
}
