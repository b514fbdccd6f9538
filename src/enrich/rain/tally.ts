// The count of what became of the rows that were to get rain.

/** Why a row has no rain. The first that holds counts, in the order written here. */
export type NoRain = "noPosition" | "noDate" | "outsideYears" | "noGauge";
export type Outcome = "estimated" | NoRain;

export interface Tally {
  rows: Record<Outcome, number>;
  /** For each sum, the rows that have their own day and lack an earlier one. */
  shortSums: number[];
  missingYears: Set<number>;
  farRows: number;
}

export function emptyTally(sums: number): Tally {
  const rows = { estimated: 0, noPosition: 0, noDate: 0, outsideYears: 0, noGauge: 0 };
  return { rows, shortSums: new Array<number>(sums).fill(0), missingYears: new Set(), farRows: 0 };
}

export function addTally(total: Tally, { rows, shortSums, missingYears, farRows }: Tally): void {
  for (const outcome of Object.keys(rows) as Outcome[]) total.rows[outcome] += rows[outcome];
  for (const [i, count] of shortSums.entries()) total.shortSums[i]! += count;
  for (const year of missingYears) total.missingYears.add(year);
  total.farRows += farRows;
}
