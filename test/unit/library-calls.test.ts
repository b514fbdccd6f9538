import { expect, test } from "vitest";
import { aggregate, correlate, inferStates, locate, OptionError, rank } from "../../src/index.js";
import { station } from "../support/data.js";
import { FIXTURES, file } from "../support/run.js";

const EVENTS = file("when,n\n2022-01-05,1\n");

test.each([null, Number.NaN])("a latitude of %s is no position", async (lat) => {
  const { decisions } = await inferStates([station("700001", undefined, { lat, lon: -140 })]);
  expect(decisions[0]).toMatchObject({ method: "unassigned", reason: expect.stringContaining("No position") });
});

test.each(
  Object.entries({
    "a number as a path": () => rank(1, FIXTURES[1]),
    "a string as options": () => rank(...FIXTURES, "gauge"),
    "a string as years": () => rank(...FIXTURES, { years: "2006" }),
    "a string as a switch": () => rank(...FIXTURES, { inferStates: "false" }),
    "a string as exclude": () => rank(...FIXTURES, { exclude: "out" }),
    "a controller as a signal": () => rank(...FIXTURES, { signal: new AbortController() }),
    "a number as onProgress": () => rank(...FIXTURES, { onProgress: 1 }),
    "no stations": () => inferStates(undefined),
    "null as a station": () => inferStates([null]),
    "a string as a latitude": () => inferStates([station("700001", undefined, { lat: "38" })]),
    "no point": () => locate(null),
    "no inputs": () => aggregate(undefined, { time: 0 }),
    "strings as values": () => aggregate(EVENTS, { time: 0, values: ["sum:n"] }),
    "a value without a column": () => aggregate(EVENTS, { time: 0, values: [{ function: "sum" }] }),
    "a number as lags": () => correlate(EVENTS, EVENTS, { lags: 1 }),
    "a string as x": () => correlate(EVENTS, EVENTS, { x: "n" }),
  }),
)("%s is an OptionError", (_, call) => expect(call()).rejects.toBeInstanceOf(OptionError));

test("an unknown option gets a warning with a suggestion, and the call goes on", async () => {
  const results = [
    await rank(...FIXTURES, { maxDistance: 10, years: null }),
    await inferStates([], { maxDistance: 10 }),
    await locate({ lat: 26, lon: -90 }, { maxDistance: 10 }),
  ];
  for (const { warnings } of results) expect(warnings).toEqual([expect.stringContaining('mean "maxDistanceKm"?')]);
  expect((await aggregate(EVENTS, { time: 0, value: [] })).warnings[0]).toContain('mean "values"?');
  expect((await correlate(EVENTS, EVENTS, { lag: [1] })).warnings[0]).toContain('mean "lags"?');
});
