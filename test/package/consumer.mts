// Compiled and run against the installed package.
import { aggregate, correlate, InputError, inferStates, locate, type Progress, type RankResult, rank } from "rainrank";

const [locations = "", recordings = "", events = ""] = process.argv.slice(2);
const progress: Progress[] = [];
const signal = new AbortController().signal;

const result: RankResult = await rank(locations, recordings, {
  inferStates: true,
  threads: 2,
  signal,
  onProgress: (step) => progress.push(step),
});
const { decisions } = await inferStates([
  { usaf: "726520", wban: "99999", name: "PICKSTOWN", lat: 43.067, lon: -98.533 },
]);
const { groups } = await aggregate(events, {
  time: "date",
  resolution: "month",
  values: [{ function: "sum", column: "n" }],
});
const { pairs } = await correlate(events, events);
// @ts-expect-error The types know the units.
const wrongUnits = await rank(locations, recordings, { units: "cm" }).catch((error: Error) => error.name);
const missing = await rank(locations, "nowhere").catch((error: unknown) => error instanceof InputError && error.file);

console.log(
  JSON.stringify([
    result.ranking.length,
    progress.length > 0,
    decisions[0]?.state,
    (await locate({ lat: 26, lon: -90 })).state,
    groups[0]?.values,
    pairs[0]?.n,
    wrongUnits,
    missing,
  ]),
);
