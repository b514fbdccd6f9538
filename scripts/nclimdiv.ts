// NOAA's monthly totals of states and counties, in inches.
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { group, mean, range } from "d3-array";
import { realData } from "./real-data.js";

/** Each state's twelve months. */
export type Statewide = Map<string, number[]>;

function rowsOf(name: string): string[][] {
  return parse(readFileSync(realData(name)), { from_line: 2 });
}

export function totalsOf2022(): Statewide {
  const states = group(rowsOf("expected/nclimdiv-2022.csv"), ([state]) => state!);
  return new Map(
    [...states].map(([state, rows]) => [state, rows.sort((a, b) => +a[1]! - +b[1]!).map((row) => Number(row[2]))]),
  );
}

/** The means of 1991-2020, by FIPS code. */
export function countyTotals(): Statewide {
  return new Map(
    rowsOf("expected/nclimdiv-counties-1991-2020.csv").map(([fips, ...months]) => [fips!, months.map(Number)]),
  );
}

const BY_STATE = group(rowsOf("expected/nclimdiv-by-year.csv"), ([state]) => state!);

/** For each state that has them all, the twelve months of each year from `first` to `last`. */
export function yearlyTotals(first: number, last: number): Map<string, number[][]> {
  const states = [...BY_STATE].map(([state, rows]) => {
    const years = rows.filter(([, year]) => +year! >= first && +year! <= last);
    return [state, years.map((row) => row.slice(2).map(Number))] as const;
  });
  return new Map(states.filter(([, years]) => years.length === last - first + 1));
}

export function meanTotals(first: number, last: number): Statewide {
  const means = (years: number[][]): number[] => range(12).map((month) => mean(years, (year) => year[month])!);
  return new Map([...yearlyTotals(first, last)].map(([state, years]) => [state, means(years)]));
}
