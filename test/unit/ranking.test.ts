import Fraction from "fraction.js";
import { describe, expect, test } from "vitest";
import { sixDecimals } from "../../src/ranking/presentation.js";
import { fixed, list, reading, station, wholeYear } from "../support/data.js";
import { rankFiles } from "../support/run.js";

const KANSAS = list(station("700001", "KS"), station("700002", "KS"));
const twoMonths = (id, january, february = "0.00G") => [
  reading(id, "2006-01-01", january),
  reading(id, "2006-02-01", february),
];
const averages = (run) => run.csv("monthly.csv").map(({ average }) => average);

describe("amounts", () => {
  test.each([
    ["0.30A", "1.200000"],
    ["0.30B", "0.600000"],
    ["0.30C", "0.400000"],
    ["0.30D", "0.300000"],
    ["0.30E", "0.600000"],
    ["0.30F", "0.300000"],
    ["0.30G", "0.300000"],
    ["0.30", "0.300000"],
    ["0.30H", "0.000000"],
    ["0.30I", "0.000000"],
    ["12.34G", "12.340000"],
  ])("%s counts as %s", async (rain, expected) => {
    expect(averages(await rankFiles(KANSAS, fixed(twoMonths("700001", rain))))[0]).toBe(expected);
  });

  const rows = fixed(twoMonths("700001", "0.30A", "0.10G"), reading("700001", "2006-01-02", "99.99"));
  test.each([
    [[], ["1.200000", "0.100000"]],
    [
      ["--missing", "zero"],
      ["0.600000", "0.100000"],
    ],
    [["--no-extrapolate"], ["0.300000", "0.100000"]],
    [
      ["--units", "mm"],
      ["30.480000", "2.540000"],
    ],
    [
      ["--per", "month"],
      ["37.200000", "2.825000"],
    ],
  ])("with %j the months are %j", async (flags, expected) => {
    expect(averages(await rankFiles(KANSAS, rows, ...flags))).toEqual(expected);
  });

  test("--per month scales before the highest month is chosen", async () => {
    const run = await rankFiles(KANSAS, fixed(twoMonths("700001", "1.00G", "1.05G")), "--per", "month");
    expect(run.csv("ranking.csv")[0]).toMatchObject({ highest_month: "January", difference: "1.337500" });
    expect(run.stdout).toContain("inches per month, standard method");
  });

  test("a month pools its readings over stations and years, and --years picks among them", async () => {
    const pooled = fixed(
      twoMonths("700001", "0.10G"),
      reading("700002", "2007-01-01", "0.20G"),
      reading("700002", "2007-01-02", "0.60G"),
    );
    expect((await rankFiles(KANSAS, pooled)).csv("monthly.csv")[0]).toEqual({
      state: "KS",
      month: "1",
      average: "0.300000",
      readings: "3",
      stations: "2",
    });
    const picked = await rankFiles(KANSAS, pooled, "--years", "2004-2006");
    expect(averages(picked)[0]).toBe("0.100000");
    expect(picked.summary().rows).toMatchObject({ used: 2, outsideYears: 2 });
    expect(picked.stderr).toContain("--years includes 2004, 2005, for which there are no readings");
  });

  test.each([
    [1, 3, 0.333333],
    [2, 3, 0.666667],
    [167, 640, 0.260937],
    [1, 128, 0.007812],
    [3, 128, 0.023438],
  ])("%i/%i rounds to %f, as in printf", (n, d, expected) => {
    expect(sixDecimals(new Fraction(n, d))).toBe(expected);
  });
});

describe("matching ids", () => {
  const stations = list(
    station("700001-11111", "KS"),
    station("700001-11111", ""),
    station("700001-11111", "KS"),
    station("700001-22222", "", { country: "CA" }),
    station("700001-44444", ""),
    station("700002-11111", "TX"),
    station("700002-22222", "OK"),
    station("999999-11111", "PR"),
    station("700003", ""),
    station("700004", "ON", { country: "CA" }),
  );
  test.each([
    ["700001-11111", "used", "KS"],
    ["700001-33333", "used", "KS"],
    ["700001-44444", "used", "KS"],
    ["700001-22222", "foreign"],
    ["700002-22222", "used", "OK"],
    ["700002-33333", "unknownStation"],
    ["999999-11111", "used", "PR"],
    ["999999-22222", "unknownStation"],
    ["700003", "untagged"],
    ["700004", "foreign"],
    ["123456", "unknownStation"],
  ])("a reading from %s is %s", async (id, outcome, state = undefined) => {
    const run = await rankFiles(
      stations,
      fixed(reading("700002-11111", "2006-01-01", "0.10G"), reading(id, "2006-01-01", "0.10G")),
    );
    expect(run.summary().rows[outcome]).toBe(state ? 2 : 1);
    expect(run.csv("ranking.csv").map((row) => row.state)).toEqual(state ? [state, "TX"] : ["TX"]);
  });

  test("the summary points to --infer-states when untagged stations had readings", async () => {
    const run = await rankFiles(stations, fixed(twoMonths("700001-11111", "0.10G"), twoMonths("700003", "0.10G")));
    expect(run.stderr).toContain("1 untagged US station had readings. --infer-states would place them");
  });

  test("when nothing matches, the error shows ids from both sides", async () => {
    const run = await rankFiles(KANSAS, fixed(twoMonths("123456", "0.10G")));
    expect(run.status).toBe(1);
    expect(run.stderr).toMatch(/123456-99999.*700001-99999/);
  });

  test("two tags for one station give a warning, and the same state in either order", async () => {
    for (const tags of [
      ["TX", "KS"],
      ["KS", "TX"],
    ]) {
      const run = await rankFiles(
        list(...tags.map((tag) => station("700001", tag))),
        fixed(twoMonths("700001", "0.10G")),
      );
      expect(run.stderr).toContain("700001-99999 is KS");
    }
  });
});

describe("duplicates", () => {
  test.each([
    ["0.00G", "0.00I", "0.000000", true],
    ["0.05G", "0.00H", "0.050000", true],
    ["0.05G", "99.99", "0.050000", true],
    ["0.07G", "0.05G", "0.070000", true],
    ["0.00I", "99.99", "0.000000", false],
  ])("%s is kept over %s", async (kept, other, average, measured) => {
    for (const pair of [
      [kept, other],
      [other, kept],
    ]) {
      const run = await rankFiles(
        KANSAS,
        fixed(
          pair.map((rain) => reading("700001", "2006-01-01", rain)),
          reading("700001", "2006-02-01", "0.00I"),
        ),
      );
      expect(averages(run)[0]).toBe(average);
      expect(run.csv("ranking.csv")[0].rank).toBe(measured ? "1" : "");
      expect(run.summary().rows).toMatchObject({ used: 2, duplicate: 1, missing: 0 });
      expect(run.stderr).toContain("Duplicate rows disagree on 1 station-day");
    }
  });

  test("identical rows count once, without a warning", async () => {
    const run = await rankFiles(KANSAS, fixed(twoMonths("700001", "0.10G"), twoMonths("700001", "0.10G")));
    expect(run.summary().rows).toMatchObject({ used: 2, duplicate: 2 });
    expect(run.stderr).not.toContain("warning");
  });
});

describe("ranks", () => {
  test("ties go to the earlier month and the alphabetical state, even where floating point would differ", async () => {
    const rows = fixed(
      twoMonths("700001", "0.30G", "0.10G"),
      twoMonths("700002", "0.80G", "0.60G"),
      twoMonths("700003", "0.20G", "0.20G"),
    );
    const run = await rankFiles(list(station("700001", "TX"), station("700002", "AL"), station("700003", "WY")), rows);
    expect(run.csv("ranking.csv").map((row) => [row.rank, row.state, row.highest_month, row.lowest_month])).toEqual([
      ["1", "WY", "January", "January"],
      ["2", "AL", "January", "February"],
      ["3", "TX", "January", "February"],
    ]);
  });

  test("there are no false winners", async () => {
    const stations = list(
      station("700001", "TX"),
      station("700002", "AL"),
      station("700003", "AK"),
      station("700004", "CO"),
    );
    const rows = fixed(
      twoMonths("700001", "0.30G"),
      twoMonths("700002", "0.00I", "0.00H"),
      reading("700003", "2006-01-01", "0.50G"),
      twoMonths("700004", "99.99", "99.99"),
    );
    const run = await rankFiles(stations, rows);
    expect(run.csv("ranking.csv")).toMatchObject([
      { rank: "1", state: "TX", note: "only 2 of 12 months" },
      { rank: "", state: "AK", highest: "0.500000", note: expect.stringContaining("only one month") },
      { rank: "", state: "AL", difference: "0.000000", note: expect.stringContaining("no measured rainfall") },
      { rank: "", state: "CO", difference: "", note: expect.stringContaining("no usable readings") },
    ]);
    expect(run.stderr).toContain("2 of 4 stations never measured rain, yet count as dry. --require-gauge");
  });

  test("by seasonality a desert is not stable", async () => {
    const desert = wholeYear("700001", 2006, ({ month }) => (month === 8 ? "0.01G" : "0.00G"));
    const wet = wholeYear("700002", 2006, ({ month }) => (month === 8 ? "0.25G" : "0.20G"));
    const inputs = [list(station("700001", "NV"), station("700002", "NY")), fixed(desert, wet)];
    expect((await rankFiles(...inputs)).csv("ranking.csv")[0]).toMatchObject({ state: "NV", seasonality: "1.833333" });
    expect((await rankFiles(...inputs, "--sort", "seasonality")).csv("ranking.csv")[0].state).toBe("NY");
  });

  test.each(["standard", "monthly-total", "gauge"])(
    "the %s interval follows the spread of stations, and needs five",
    async (method) => {
      const ids = ["700001", "700002", "700003", "700004", "700005", "700006"];
      const interval = async (some, july) => {
        const rows = some.map((id, i) => wholeYear(id, 2006, ({ month }) => (month === 7 ? july(i) : "0.10G")));
        const [row] = (
          await rankFiles(list(...ids.map((id) => station(id, "KS"))), fixed(...rows), "--method", method)
        ).csv("ranking.csv");
        return [row.difference_low, row.difference, row.difference_high];
      };
      expect(new Set(await interval(ids, () => "0.50G")).size).toBe(1);
      const [low, difference, high] = (await interval(ids, (i) => `0.${i + 4}0G`)).map(Number);
      expect(low).toBeLessThan(difference * 0.95);
      expect(high).toBeGreaterThan(difference * 1.05);
      expect(await interval(ids.slice(0, 4), () => "0.50G")).toEqual(["", expect.any(String), ""]);
    },
  );
});

describe("monthly-total and daily.csv", () => {
  const rows = fixed(
    reading("700001", "2006-01-01", "0.10G"),
    reading("700002", "2006-01-01", "0.30G"),
    reading("700001", "2006-01-02", "0.10A"),
    reading("700001", "2007-01-01", "1.00G"),
    reading("700001", "2008-02-29", "0.25G"),
  );

  test("stations are averaged, dates summed, and only the years that have the month count", async () => {
    const run = await rankFiles(KANSAS, rows, "--method", "monthly-total");
    expect(averages(run)).toEqual(["0.800000", "0.250000"]);
    expect(run.stderr).toContain("KS 2006-01 (2 of 31 days)");
  });

  test("daily.csv has each state's mean for each date", async () => {
    expect((await rankFiles(KANSAS, rows, "--daily")).text("daily.csv")).toBe(
      "time,region,rainfall\n2006-01-01,KS,0.200000\n2006-01-02,KS,0.400000\n2007-01-01,KS,1.000000\n2008-02-29,KS,0.250000\n",
    );
  });
});
