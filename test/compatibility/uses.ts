// The ways in which the releases were used. The recordings refer to them by name, so only add to them.
const SAMPLE = "locations recordings out";
const GHCN = "ghcn/locations ghcn/recordings out";
const AREAS = "--regions areas.geojson";
const PLACED = "--time when --lat lat --lon lon --regions states";
const VALUES = ["count", "sum", "mean", "min", "max", "median", "distinct"].map((name) => `--value ${name}:fare`);

/** Each runs in a folder that `prepareInputs` has filled, and writes to out/. */
export const COMMANDS = {
  standard: SAMPLE,
  inferred: `rank ${SAMPLE} --infer-states --daily --html --threads 2`,
  "monthly-total": `${SAMPLE} --method monthly-total --units mm --years 2006-2007`,
  gauge: `${SAMPLE} --method gauge --per month --infer-states --max-distance 10`,
  "other rules": `${SAMPLE} --missing zero --no-extrapolate --sort seasonality --date-order mdy --quiet`,
  "a stored audit as overrides": `${SAMPLE} --overrides edited-audit.csv`,
  stations: "stations locations out --strict",
  aggregate: `aggregate trips.csv --out out/days.csv ${PLACED} ${VALUES.join(" ")}`,
  "aggregate of every column": "aggregate trips.csv --out out/weeks.csv --time 0 --resolution week",
  "stored series": "correlate stored-daily.csv stored-aggregate.csv --out out/pairs.csv --y count --lags 0,1 --seed 7",

  "GHCN by year": `${GHCN} --yearly --daily --sort long-run`,
  "GHCN as .dly": "ghcn/locations gauges.dly out --method standard --require-gauge --infer-states",
  "a GHCN export": "ghcn/locations export.csv out --input-units tenths-mm --boundaries areas.geojson --territories",
  "own regions": `${GHCN} ${AREAS} --html`,
  enrich: "enrich visits.csv --out out/placed.csv --lat lat --lon lon",
  "enrich with own regions": `enrich visits.csv --out out/placed.csv --point spot ${AREAS} --region-property code --max-distance 0 --strict`,
  "aggregate by a column":
    "aggregate visits.csv --out out/hours.csv --time epoch --timezone America/Chicago --resolution hour --by client --na -9999 --value sum:size",
  "aggregate with own regions": `aggregate visits.csv --out out/days.csv --time day --time-of-day clock --date-order dmy --point spot ${AREAS}`,

  "76581e3's GSOD audit as overrides": `${SAMPLE} --years 2006 --infer-states --overrides 76581e3/gsod-audit.csv`,
  "76581e3's GHCN audit as overrides": `${GHCN} --overrides 76581e3/ghcn-audit.csv`,
  "76581e3's audit of regions as overrides": `${GHCN} ${AREAS} --overrides 76581e3/regions-audit.csv`,
  "76581e3's aggregate":
    "correlate 76581e3/aggregate.csv stored-daily.csv --out out/pairs.csv --x count --time-a time --time-b time --absent missing --pool",
  "76581e3's enriched table, grouped": "aggregate 76581e3/enriched.csv --out out/days.csv --time epoch --by region",
  "76581e3's enriched table, enriched": `enrich 76581e3/enriched.csv --out out/again.csv --point spot ${AREAS}`,
};

/** What users keep: the command that writes it, its path then, and any edit that they make. It goes to stored/COMMIT/. */
export const STORED = {
  "gsod-audit.csv": [`${SAMPLE} --infer-states`, "out/audit.csv", [",KS,polygon,", ",NE,polygon,"]],
  "ghcn-audit.csv": [`${GHCN} --infer-states`, "out/audit.csv", [",TX,polygon,", ",OK,polygon,"]],
  "regions-audit.csv": [`${GHCN} ${AREAS}`, "out/audit.csv", [",Plains,polygon,", ",Hills,polygon,"]],
  "aggregate.csv": [`aggregate trips.csv --out out/days.csv ${PLACED} --value sum:fare`, "out/days.csv"],
  "enriched.csv": [COMMANDS.enrich, "out/placed.csv"],
  ranked: [`${GHCN} --years 2006 --infer-states --yearly`, "out"],
  stations: ["stations ghcn/locations out", "out"],
};

/** A stored output folder, a command that writes other results into it, and any file that was edited in between. */
export const RERUNS = {
  "76581e3's ranking": ["76581e3/ranked", `${GHCN} --method standard`],
  "76581e3's ranking, edited": ["76581e3/ranked", `${GHCN} --method standard`, "monthly.csv"],
  "76581e3's stations": ["76581e3/stations", "stations ghcn/locations out --max-distance 0"],
};

const GEO = "maxDistanceKm boundaries overrides territories";
const CONTROL = "signal onProgress";
const SCAN = `${CONTROL} strict dateOrder exclude threads partBytes engine master conf`;
const POSITION = "lat lon point regions regionProperty";
const CELLS = "by timezone na";

/** The options of each function, and its other arguments. `needs` are the options that it cannot do without. */
export const OPTIONS = {
  rank: {
    args: ["absent", "absent"],
    names: `${GEO} ${SCAN} regions regionProperty inferStates requireGauge method inputUnits missing extrapolate per units years sort daily yearly listStations compareMethods`,
  },
  inferStates: { args: ["absent"], names: `${GEO} strict exclude signal` },
  locate: { args: [{ lat: 40, lon: -83 }], names: "maxDistanceKm boundaries signal" },
  enrich: {
    args: ["absent"],
    needs: { out: "absent.csv", lat: 0, lon: 1 },
    names: `${CONTROL} ${POSITION} out maxDistanceKm strict exclude`,
  },
  aggregate: {
    args: ["absent"],
    needs: { time: 0 },
    names: `${SCAN} ${POSITION} ${CELLS} time timeOfDay resolution header values`,
  },
  correlate: {
    args: ["absent", "absent"],
    names: `${CONTROL} ${CELLS} x y timeA timeB lags absent pool details seed dateOrder`,
  },
};

/** Each takes the library, and a function from a name to its path in that folder. */
export const CALLS = {
  exports: async (library) => Object.fromEntries(Object.entries(library).map(([name, value]) => [name, typeof value])),
  rank: ({ rank }, at) =>
    rank(at("locations"), at("recordings"), { inferStates: true, years: [2009], compareMethods: true, daily: true }),
  "rank by gauge": ({ rank }, at) => rank(at("locations"), at("recordings"), { method: "gauge", years: [2008] }),
  "inferStates of a list": ({ inferStates }, at) => inferStates(at("locations"), { maxDistanceKm: 25 }),
  "inferStates of an array": ({ inferStates }) =>
    inferStates([
      { usaf: "700001", wban: "99999", name: "INLAND", lat: 43.067, lon: -98.533 },
      { usaf: "700002", wban: "99999", name: "WRONG TAG", state: "OH", lat: 31, lon: -99, elevationM: 500 },
    ]),
  locate: ({ locate }) => Promise.all([locate({ lat: 26, lon: -90 }), locate({ lat: 40, lon: -83 })]),
  aggregate: ({ aggregate }, at) =>
    aggregate([at("trips.csv")], {
      ...{ time: "when", lat: 1, lon: 2, regions: "states", resolution: "month" },
      values: [{ function: "mean", column: "fare" }],
    }),
  correlate: ({ correlate }, at) => correlate(at("stored-daily.csv"), at("stored-aggregate.csv"), { y: ["sum_fare"] }),
  errors: ({ rank, RainrankError }, at) =>
    Promise.all(
      [rank(at("absent"), at("recordings")), rank(at("locations"), at("recordings"), { method: "best" })].map((call) =>
        call.catch((error) => ({ name: error.name, isOurs: error instanceof RainrankError })),
      ),
    ),

  "rank of GHCN in own regions": ({ rank }, at) =>
    rank(at("ghcn/locations"), at("ghcn/recordings"), {
      ...{ regions: at("areas.geojson"), regionProperty: "code" },
      ...{ yearly: true, listStations: true },
    }),
  enrich: ({ enrich }, at) => enrich(at("visits.csv"), { out: at("out/placed.csv"), lat: "lat", lon: 4 }),
  "correlate with details": ({ correlate }, at) =>
    correlate(at("stored-daily.csv"), at("76581e3/aggregate.csv"), { y: ["count"], pool: true, details: 1 }),
};
