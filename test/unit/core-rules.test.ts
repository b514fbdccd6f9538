// Rules whose exact form the broader tests do not pin down.
import { expect, test } from "vitest";
import { loadKind, mergeItems } from "../../src/engines/plan.js";
import { inferStates } from "../../src/index.js";
import { chunksOf } from "../../src/input/files/chunks.js";
import { fixed, list, reading, station } from "../support/data.js";
import { rankFiles } from "../support/run.js";

test("the interval is the middle 90% of the resampled differences", async () => {
  // Half of 100 stations have an inch in July. The mean of a resample is then 0.5 with a deviation of 0.05.
  const ids = Array.from({ length: 100 }, (_, i) => String(700100 + i));
  const rows = ids.flatMap((id, i) => [reading(id, "2006-01-01", "0.00G"), reading(id, "2006-07-01", `${i % 2}.00G`)]);
  const [row] = (await rankFiles(list(...ids.map((id) => station(id, "KS"))), fixed(rows))).csv("ranking.csv");
  expect(Math.abs(row.difference_low - (0.5 - 1.645 * 0.05))).toBeLessThan(0.02);
  expect(Math.abs(row.difference_high - (0.5 + 1.645 * 0.05))).toBeLessThan(0.02);
});

test("an unlisted WBAN follows the tags of its USAF number, not an inferred state", async () => {
  const stations = list(station("700001-11111", "TX", { lat: 31.25, lon: -99.5 }), station("700001-22222", ""));
  const run = await rankFiles(stations, fixed(reading("700001-33333", "2006-01-01", "0.10G")), "--infer-states");
  expect(run.csv("audit.csv")[0].state).toBe("KS");
  expect(run.csv("ranking.csv").map(({ state }) => state)).toEqual(["TX"]);
});

test("a shore overrules a station only when it is less than half as far", async () => {
  // 3 km off Virginia in the mouth of the Potomac, with Maryland stations ever further away on the water.
  const pier = station("799999", undefined, { lat: 38.04, lon: -76.43 });
  const decide = async (neighbours) => (await inferStates([...neighbours, pier])).decisions[0];
  const shore = await decide([]);
  const north = (km) => [station("700001", "MD", { lat: pier.lat + km / 111.2, lon: pier.lon })];
  expect(shore).toMatchObject({ state: "VA", method: "shore" });
  expect(await decide(north(1.9 * shore.distanceKm))).toMatchObject({ state: "MD", method: "nearest" });
  expect(await decide(north(2.1 * shore.distanceKm))).toMatchObject({ state: "VA", method: "shore" });
});

test.each([
  [
    "recordings",
    { dataset: "gsod", groups: ["700001"] },
    ["0.05G", "0.07G"].map((rain) => fixed(reading("700001", "2006-01-01", rain))),
  ],
  [
    "events",
    { time: "when", resolution: "day", values: [{ function: "count", column: "n" }] },
    ["when,n\n2006-01-01,1\n", "when,n\n2006-01-01,2\n2006-01-01,\n"],
  ],
])("%s read by two scanners and merged equal those read by one", async (name, job, texts) => {
  const kind = await loadKind(name);
  const scan = async (some) => {
    const scanner = await kind.createScanner(job);
    for (const head of some.map((text) => Buffer.from(text))) {
      await scanner.read({ name: "a", head, chunks: chunksOf(head), start: 0, isWhole: true, dateOrder: "mdy" });
    }
    return scanner.finish();
  };
  const together = await scan(texts);
  expect(together).toHaveLength(1);
  expect(mergeItems(kind, job, [await scan([texts[0]]), await scan([texts[1]])])).toEqual(together);
});
