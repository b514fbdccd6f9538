// What the map of the ranking can be coloured by.
import type { RankedState } from "../../../ranking/ranked-state.js";
import type { View } from "../view.js";

export interface Measure {
  sort: string;
  title: string;
  caption: string;
  valueOf(row: RankedState): number | null;
}

export function measuresOf({ result, unit }: View): Measure[] {
  const all: Measure[] = [
    {
      sort: "difference",
      title: "Difference",
      caption: `Wettest month minus driest month, in ${unit}.`,
      valueOf: (row) => row.difference,
    },
    {
      sort: "long-run",
      title: "Long run",
      caption: `The difference that a long record would show, in ${unit}.`,
      valueOf: (row) => row.longRun,
    },
    {
      sort: "seasonality",
      title: "Seasonality",
      caption: "Walsh and Lawler's seasonality index.",
      valueOf: (row) => row.seasonality,
    },
  ];
  return all.filter(
    ({ sort, valueOf: of }) =>
      sort === result.settings.sort || result.ranking.some((row) => row.rank !== null && of(row) !== null),
  );
}
