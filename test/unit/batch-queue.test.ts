import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { firstDayOf, slotsOf } from "../../src/calendar.js";
import { BatchQueue } from "../../src/enrich/rain/batch-queue.js";
import { emptyTally } from "../../src/enrich/rain/tally.js";
import { DailyRain } from "../../src/estimate/days.js";
import { placeAt } from "../../src/estimate/place.js";

const SITE = { lat: 38.5, lon: -98.5 };
const RULES = { recordedYears: [2020, 2021], lengths: [2], perInch: 1, decimals: 0, delimiter: ";" };

/** One gauge, with as many inches as the day of the year. */
function calendarOf(year) {
  const { months } = slotsOf(year);
  return { places: [placeAt(SITE)], months, amounts: Float32Array.from(months, (_, i) => i + 1), atMidnight: [0] };
}

function open() {
  const [rain, tally] = [new DailyRain(RULES.recordedYears, calendarOf), emptyTally(1)];
  const queue = new BatchQueue(rain, RULES, tally, true);
  onTestFinished(() => queue.close());
  const ask = (dayOfYear) => queue.add(Float64Array.of(SITE.lat, SITE.lon, firstDayOf(2021) + dayOfYear - 1));
  return { rain, tally, ask };
}

test("the helper estimates batches in turn, with the year before where a sum needs it", async () => {
  const { rain, tally, ask } = open();
  vi.spyOn(rain, "on").mockImplementation(() => {
    throw new Error("The helper has not answered.");
  });
  const answers = [ask(1), ask(2)].map((texts) => vi.waitFor(texts, { timeout: 20_000 }));
  expect(await Promise.all(answers)).toEqual([[";1;367;1;0.0"], [";2;3;1;0.0"]]);
  expect(tally.rows.estimated).toBe(2);
});

test("an answer that comes too late is neither counted nor given to a later batch", async () => {
  const { rain, tally, ask } = open();
  const on = vi.spyOn(rain, "on");
  let day = 1;
  // The helper is still starting, so it is too late for this batch.
  expect(ask(++day)()).toEqual([";2;3;1;0.0"]);
  expect(on).toHaveBeenCalled();
  while (on.mock.calls.length > 0) {
    on.mockClear();
    const texts = ask(++day);
    await sleep(50);
    expect(texts()).toEqual([`;${day};${2 * day - 1};1;0.0`]);
  }
  expect(tally.rows.estimated).toBe(day - 1);
});

test("when the helper fails, every batch is still estimated", async () => {
  const { rain, tally, ask } = open();
  vi.spyOn(rain, "calendarOf").mockReturnValue({ places: null });
  for (let day = 2; day < 12; day++) {
    const texts = ask(day);
    await sleep(50);
    expect(texts()).toEqual([`;${day};${2 * day - 1};1;0.0`]);
  }
  expect(tally.rows.estimated).toBe(10);
});
