import { range } from "d3-array";
import { expect, test } from "vitest";
import { adjust } from "../../src/correlate/adjust.js";
import { addQValues, correlatePair } from "../../src/correlate/pairs.js";
import { Pool } from "../../src/correlate/pool.js";
import { once } from "../../src/once.js";
import { seededRandom } from "../../src/random.js";

let random = null;
const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
const rain = (chance = 0.3) => (random() < chance ? -Math.log(1 - random()) : 0);
const season = (day) => Math.sin((2 * Math.PI * day) / 365.25);

function poisson(mean) {
  let count = 0;
  for (let product = random(); product > Math.exp(-mean); product *= random()) count++;
  return count;
}

function drift(persistence) {
  let value = normal() / Math.sqrt(1 - persistence ** 2);
  return () => (value = persistence * value + normal());
}

/** `valueAt` gives undefined for a gap. */
function series(length, valueAt, resolution = "day") {
  const rows = range(length)
    .map((period) => [period, valueAt(period)])
    .filter(([, value]) => value !== undefined);
  const data = {
    periods: Int32Array.from(rows, ([period]) => period),
    values: Float64Array.from(rows, ([, value]) => value),
  };
  return { ...data, name: "", adjusted: once(() => adjust(data, resolution)) };
}

const KINDS = {
  "white noise": [365, () => normal],
  "a short series": [20, () => normal],
  autocorrelation: [365, () => drift(0.9)],
  "a near random walk": [365, () => drift(0.98)],
  "a short autocorrelated series": [90, () => drift(0.7)],
  gaps: [
    365,
    (next = drift(0.8)) =>
      (day) =>
        [next()].filter(() => random() > 0.3 && (day < 100 || day > 160))[0],
  ],
  "sparse counts": [365, () => () => poisson(0.1)],
  rain: [365, () => () => rain()],
  "a shared weekday": [180, () => (day) => poisson(day % 7 < 2 ? 15 : 40)],
  "a shared season": [365, () => (day) => 3 * season(day) + normal()],
  "a shared season over years": [1100, () => (day) => 3 * season(day) + normal()],
  "a shared wet season": [730, () => (day) => rain(0.35 + 0.3 * season(day))],
  "a shared trend": [365, () => (day) => (day / 100) ** 2 + normal()],
  "a shared hour": [336, () => (hour) => poisson(6 + 5 * Math.sin((hour * Math.PI) / 12)), "hour"],
  "a shared season of months": [60, () => (month) => 3 * season(month * 30.44) + month / 20 + normal(), "month"],
  "a shared season of weeks": [80, () => (week) => 2 * season(week * 7) + normal(), "week"],
};

function expectChance(pValueOfTrial, trials = 500) {
  const share = range(trials).filter(() => pValueOfTrial() < 0.05).length / trials;

  expect(share).toBeGreaterThanOrEqual(0.02);
  expect(share).toBeLessThanOrEqual(0.08);
}

test.each(Object.keys(KINDS))("of independent pairs with %s, 2% to 8% have p under 0.05", (kind) => {
  random = seededRandom(kind);
  const [length, make, resolution = "day"] = KINDS[kind];
  const draw = () => series(length, make(), resolution);
  expectChance(() => correlatePair("", draw(), draw(), 0, resolution).pValue ?? 1);
});

test("five real effects among 200 regions are found, and single events on wet days are not", () => {
  random = seededRandom("effects");
  const x = series(365, () => rain());
  const wettest = x.values.indexOf(Math.max(...x.values));
  const valueIn = (region) => (day) =>
    region < 5 ? x.values[day] + 0.54 * normal() : region === 5 ? Number(day === wettest) : poisson(0.02);
  const pairs = range(200).map((region) => correlatePair(String(region), x, series(365, valueIn(region)), 0, "day"));
  addQValues(pairs);
  expect(pairs.slice(0, 5).map(({ pearson, qValue }) => Math.abs(pearson - 0.8) < 0.08 && qValue < 0.05)).not.toContain(
    false,
  );
  expect(pairs[5].pValue).toBeGreaterThan(1e-5);
});

/** Twenty regions share most of their rain, and most of what else moves their counts. */
function pooled(effect) {
  const [storms, mood] = [series(150, () => rain()).values, series(150, drift(0.7)).values];
  const pool = new Pool({ x: "", y: "", lag: 0 }, 0, 150, "day");
  for (let region = 0; region < 20; region++) {
    const x = series(150, (day) => storms[day] * (0.5 + random()));
    pool.add(
      x,
      series(150, (day) => poisson(0.3 * Math.exp(0.3 * mood[day]) + effect * x.values[day])),
    );
  }
  return pool.result().pValue;
}

test("pooling allows for shared weather, and finds an effect that is weak in each region", () => {
  random = seededRandom("pool");
  expectChance(() => pooled(0), 300);
  expect(range(10).filter(() => pooled(0.15) < 0.05).length).toBeGreaterThan(8);
}, 30_000);
