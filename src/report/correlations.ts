// The file of correlate, and what it prints.
import { type Correlation, POOLED, SIGNIFICANT_BELOW } from "../correlate/pairs.js";
import { amount, toCsv } from "../csv.js";
import type { CorrelateResult } from "../jobs/tables/correlate.js";
import { counted, grouped } from "../wording.js";
import { textTable } from "./text-table.js";

/** A chance that would round to zero keeps three digits and an exponent. */
export function chance(value: number | null, decimals = 6): string {
  return value !== null && value < 10 ** -decimals
    ? value.toExponential(decimals > 4 ? 2 : 0)
    : amount(value, decimals);
}

export function correlationsCsv(pairs: readonly Correlation[]): string {
  return toCsv<Correlation>(
    [
      ["region", (row) => row.region],
      ["x", (row) => row.x],
      ["y", (row) => row.y],
      ["lag", (row) => row.lag],
      ["n", (row) => row.n],
      ["pearson", (row) => amount(row.pearson)],
      ["spearman", (row) => amount(row.spearman)],
      ["p_value", (row) => chance(row.pValue)],
      ["q_value", (row) => chance(row.qValue)],
      ["note", (row) => row.note],
      ["adjusted", (row) => amount(row.adjusted)],
    ],
    pairs,
  );
}

export function correlationsText(pairs: readonly Correlation[]): string {
  return textTable<Correlation>(
    [
      ["Region", "left", (row) => row.region],
      ["X", "left", (row) => row.x],
      ["Y", "left", (row) => row.y],
      ["Lag", "right", (row) => row.lag],
      ["n", "right", (row) => row.n],
      ["Pearson", "right", (row) => amount(row.pearson, 4)],
      ["Spearman", "right", (row) => amount(row.spearman, 4)],
      ["Adjusted", "right", (row) => amount(row.adjusted, 4)],
      ["p", "right", (row) => chance(row.pValue, 4)],
      ["q", "right", (row) => chance(row.qValue, 4)],
      [pairs.some(({ note }) => note) ? "Note" : "", "left", (row) => row.note],
    ],
    pairs,
  );
}

export function describePair({ x, y, region, lag }: Correlation, resolution: string): string {
  const where = region === POOLED ? " across all regions" : region === "all" ? "" : ` in ${region}`;
  return `${x} and ${y}${lag === 0 ? "" : ` ${counted(Math.abs(lag), resolution)} ${lag > 0 ? "later" : "earlier"}`}${where}`;
}

/** What was found, in a sentence. */
export function verdict({ findings, resolution }: CorrelateResult): string {
  const tested = findings.filter(({ qValue }) => qValue !== null);
  const links = tested.filter(({ qValue }) => qValue! < SIGNIFICANT_BELOW);
  const [best] = links;
  if (tested.length === 0) return "No pair could be tested. The notes say why.";
  const beyond = "beyond what chance, weekday, season and trend would give";
  if (!best) return `Found no link ${beyond}, in ${counted(tested.length, "pair")}.`;
  const clearest = `${describePair(best, resolution)} ${best.adjusted! > 0 ? "rise and fall together" : "move in opposite directions"} (adjusted ${amount(best.adjusted, 2)})`;
  return `Found ${counted(links.length, "link")} in ${grouped(tested.length)} tested, ${beyond}${links.length > 1 ? ". Most clearly," : ":"} ${clearest}.`;
}
