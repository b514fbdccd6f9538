// Compares the methods with NOAA's monthly totals of states and counties (nClimDiv).
// Usage: npx tsx scripts/check-gauge.ts

import { pathToFileURL } from "node:url";
import { extent, group, mean, range, sum } from "d3-array";
import { spearman } from "../src/correlate/statistics.js";
import { type RankedState, type RankOptions, rank, type Validation } from "../src/index.js";
import { textTable } from "../src/report/text-table.js";
import { countyTotals, meanTotals, type Statewide, totalsOf2022 } from "./nclimdiv.js";
import { realData } from "./real-data.js";

export interface Score {
  stateMonths: number;
  meanErrorInches: number;
  totalRatio: number;
  spearman: number;
}

export function score(ranking: readonly RankedState[], totals: Statewide): Score {
  const truth = [...totals].flatMap(([state, months]) => months.map((inches, i) => ({ state, month: i + 1, inches })));
  const rows = new Map(ranking.map((row) => [row.state, row]));
  const pairs = truth.flatMap((known) => {
    const found = rows.get(known.state)?.months.find(({ month }) => month === known.month);
    return found ? [{ ...known, ours: found.average }] : [];
  });
  const states = [...group(pairs, ({ state }) => state).values()];
  const differences = (key: "inches" | "ours"): Float64Array =>
    Float64Array.from(states, (months) => {
      const [lowest, highest] = extent(months, (month) => month[key]);
      return highest! - lowest!;
    });
  return {
    stateMonths: pairs.length,
    meanErrorInches: mean(pairs, ({ ours, inches }) => Math.abs(ours - inches))!,
    totalRatio: sum(pairs, ({ ours }) => ours) / sum(pairs, ({ inches }) => inches),
    spearman: spearman(differences("ours"), differences("inches")),
  };
}

if (import.meta.url === pathToFileURL(process.argv[1]!).href) {
  const gsod = ["stations/isd-history.csv", "gsod/2022-us.tar.gz"].map(realData);
  const hcn = ["ghcn/hcn-stations.txt", "ghcn/hcn-rain-1991-2020.tar.gz"].map(realData);
  const rows: (Score & { name: string; validation: Validation | undefined })[] = [];
  const check = async (
    name: string,
    [locations, recordings]: string[],
    options: RankOptions,
    truth: Statewide,
  ): Promise<void> => {
    const { ranking, validation } = await rank(locations!, recordings!, { ...options, per: "month" });
    rows.push({ name: `${name}, ${options.method}`, ...score(ranking, truth), validation });
  };
  await check("GSOD 2022 with --require-gauge", gsod, { method: "standard", requireGauge: true }, totalsOf2022());
  for (const method of ["standard", "gauge", "interpolated"] as const) {
    await check("GSOD 2022", gsod, { method }, totalsOf2022());
    await check("GSOD 2022 with inference", gsod, { method, inferStates: true }, totalsOf2022());
    for (const [first, last] of [
      [1991, 1994],
      [2006, 2009],
      [2017, 2020],
      [1991, 2020],
    ] as const) {
      await check(`HCN ${first}-${last}`, hcn, { method, years: range(first, last + 1) }, meanTotals(first, last));
    }
  }
  for (const method of ["gauge", "interpolated"] as const)
    await check("HCN 1991-2020, counties", hcn, { method, regions: "counties" }, countyTotals());
  const table = textTable<(typeof rows)[number]>(
    [
      ["Run", "left", (row) => row.name],
      ["Months", "right", (row) => row.stateMonths],
      ["Mean absolute error, in", "right", (row) => row.meanErrorInches.toFixed(3)],
      ["Total against nClimDiv", "right", (row) => row.totalRatio.toFixed(3)],
      ["Spearman", "right", (row) => row.spearman.toFixed(3)],
      ["Hidden gauges: one month", "right", (row) => row.validation?.monthError.toFixed(3) ?? ""],
      ["Its average", "right", (row) => row.validation?.averageError.toFixed(3) ?? ""],
    ],
    rows,
  );
  console.log(table);
}
