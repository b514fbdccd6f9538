// Compares the methods with NOAA's statewide monthly totals (nClimDiv).
// Usage: npx tsx scripts/check-gauge.ts [LOCATIONS RECORDINGS TRUTH], where TRUTH is a CSV of state,month,inches.
import { pathToFileURL } from "node:url";
import { extent, group, mean, sum } from "d3-array";
import { spearman } from "../src/correlate/statistics.js";
import { type RankedState, rank } from "../src/index.js";
import { readTable } from "../src/input/table.js";
import { textTable } from "../src/report/text-table.js";
import { realData } from "./real-data.js";

export interface Score {
  stateMonths: number;
  meanErrorInches: number;
  totalRatio: number;
  spearman: number;
}

export async function score(ranking: readonly RankedState[], truthFile: string): Promise<Score> {
  const truth = (await readTable(truthFile)).rows.map(({ fields: [state, month, inches] }) => ({
    state: state!,
    month: Number(month),
    inches: Number(inches),
  }));
  const pairs = truth.flatMap((known) => {
    const found = ranking.find(({ state }) => state === known.state)?.months.find(({ month }) => month === known.month);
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
  const given = process.argv.slice(2);
  const [locations, recordings, truth] =
    given.length > 0
      ? given
      : ["stations/isd-history.csv", "gsod/2022-us.tar.gz", "expected/nclimdiv-2022.csv"].map(realData);
  const rows: (Score & { name: string })[] = [];
  for (const method of ["standard", "gauge"] as const) {
    for (const inferStates of [false, true]) {
      const { ranking } = await rank(locations!, recordings!, { method, inferStates, per: "month" });
      rows.push({ name: inferStates ? `${method}, --infer-states` : method, ...(await score(ranking, truth!)) });
    }
  }
  const table = textTable<(typeof rows)[number]>(
    [
      ["Method", "left", (row) => row.name],
      ["State-months", "right", (row) => row.stateMonths],
      ["Mean absolute error, in", "right", (row) => row.meanErrorInches.toFixed(3)],
      ["Total against nClimDiv", "right", (row) => row.totalRatio.toFixed(3)],
      ["Spearman", "right", (row) => row.spearman.toFixed(3)],
    ],
    rows,
  );
  console.log(table);
}
