import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LocalEngine } from "../../src/engines/local/engine.js";
import { scan } from "../../src/engines/scan.js";
import { rank } from "../../src/index.js";
import { seededRandom } from "../../src/random.js";
import { fixed, lines, list, noaaCsv, reading, SEEDED, station, tar } from "../support/data.js";
import { byYear, dly, exported, ghcnRow, ghcnYear } from "../support/ghcn.js";
import { file, rankFiles } from "../support/run.js";

const ID = "USC00140001";
const LIST = lines([
  ghcnRow(ID, "KS"),
  ghcnRow("US10adam001", "NE", 41.5),
  ghcnRow("CA001018605", "BC", 49.5, -123),
  ghcnRow("BR00A6-0010", "", -5, -40),
]);

/** Whole tenths of an inch, so that every unit holds them exactly, and one day of 0.05 inches. */
const YEAR = ghcnYear(ID, 2020, ({ month, day }) =>
  day === 1 ? 254 * month : day === 2 ? 127 * 2 : day === 3 ? 127 : 0,
);
const value = (month, day, tenths, flags = "  7", element = "PRCP") => ({
  id: ID,
  year: 2020,
  month,
  day,
  element,
  tenths,
  flags,
});
const total = (rows) => Object.values(rows).reduce((a, b) => a + b);

test.each([
  [".dly", dly(YEAR)],
  [".dly with trimmed lines and CRLF", dly(YEAR).replace(/ *\n/g, "\r\n")],
  ["by_year, gzipped and backwards", gzipSync(byYear(YEAR.toReversed()))],
  ["by_station with a header", `ID,DATE,ELEMENT,DATA_VALUE,M_FLAG,Q_FLAG,S_FLAG,OBS_TIME\n${byYear(YEAR)}`],
  ["by_year with semicolons", byYear(YEAR).replaceAll(",", ";")],
  ["an access file", exported(YEAR, (tenths) => `"${String(tenths).padStart(5)}"`)],
  ["an export in inches", exported(YEAR, (tenths) => `"${(tenths / 254).toFixed(2)}"`)],
  ["an export in millimetres, through a spreadsheet", exported(YEAR.toReversed(), (tenths) => tenths / 10)],
  ["an old export in tenths", exported(YEAR, String, "GHCND:")],
])("%s gives the same months", async (_, content) => {
  const run = await rankFiles(LIST, content, "--strict", "--per", "month");
  expect(run.csv("ranking.csv")).toMatchObject([
    { state: "KS", highest: "13.500000", lowest: "2.500000", readings: "366" },
  ]);
  expect(run.summary()).toMatchObject({ dataset: "ghcn", options: { method: "gauge" }, rowsRead: 366 });
  expect(run.stdout).toContain("gauge method, from GHCN-Daily");
});

test("each export has its own unit, and the run says which", async () => {
  const files = {
    "a.csv": exported(YEAR.slice(0, 182), (tenths) => tenths / 10),
    "b.csv": exported(YEAR.slice(182), (tenths) => tenths / 254 + (tenths === 127 ? 0.01 : 0)),
  };
  const run = await rankFiles(LIST, await tar(files), "--per", "month");
  expect(run.stderr).toMatch(/a\.csv as millimetres\.\n.*b\.csv as inches\./);
  expect(run.csv("ranking.csv")).toMatchObject([{ highest: "13.510000", lowest: "2.500000" }]);
});

test.each([
  ["0", "2"],
  ["0", "0"],
  ["0.5", "1.2"],
  ["0.0", "41.0"],
])("the amounts %s and %s leave the unit open", async (...amounts) => {
  const short = exported([value(1, 15, 0), value(7, 15, 1)], (i) => amounts[i]);
  expect(await rankFiles(LIST, short)).toMatchObject({ status: 1, stderr: expect.stringContaining("--input-units") });
  const run = await rankFiles(LIST, short, "--input-units", "mm", "--method", "standard", "--units", "mm");
  expect(Number(run.csv("monthly.csv")[1].average)).toBe(Number(amounts[1]));
});

test.each([byYear, dly])("flags, other elements and totals are each accounted for (%#)", async (write) => {
  const values = [
    ...[value(1, 1, 0, "T 7"), value(1, 2, 0, "P Z"), value(1, 3, 254, "B 7"), value(1, 4, 254, "D z")],
    ...[value(1, 5, 9000, " X7"), value(1, 6, 200, "  7", "TMAX"), value(1, 9, 500, "  7", "MDPR")],
  ];
  const run = await rankFiles(LIST, write(values), "--method", "standard");
  const { rows, rowsRead } = run.summary();
  expect(rows).toMatchObject({ used: 4, flagged: 1, otherElement: 1, multiDay: 1, missing: write === dly ? 26 : 0 });
  expect([total(rows), run.csv("monthly.csv")[0].average]).toEqual([rowsRead, "0.500000"]);
});

test("the gauge method spreads a total only where its span is known and nothing overlaps", async () => {
  const january = async (lastMissing, ...more) => {
    const days = YEAR.filter(({ month, day }) => month > 1 || day < 10 || day > lastMissing);
    const run = await rankFiles(LIST, byYear([...days, value(1, 15, 254, "  7", "MDPR"), ...more]), "--per", "month");
    return run.csv("monthly.csv").find(({ month }) => month === "1")?.average;
  };
  const span = value(1, 15, 6, "  7", "DAPR");
  expect(await january(15, span)).toBe("3.500000");
  expect([await january(15), await january(14, span)]).toEqual([undefined, undefined]);
});

test("a volunteer who skips dry days does not move the default, and the standard method warns", async () => {
  const stations = lines([ghcnRow(ID, "KS"), ghcnRow("US1KSAA0001", "KS", 38.6)]);
  const recordings = byYear([
    ...YEAR,
    ...YEAR.filter(({ day }) => day < 9).map((day) => ({ ...day, id: "US1KSAA0001" })),
  ]);
  const run = await rankFiles(stations, recordings, "--per", "month");
  expect(run.csv("ranking.csv")).toMatchObject([{ highest: "13.500000", stations: "1" }]);
  expect(run.csv("gauges.csv")).toMatchObject([
    { id: "US1KSAA0001", usaf: "", reason: expect.stringContaining("90%") },
  ]);
  expect((await rankFiles(stations, recordings, "--method", "standard")).stderr).toMatch(
    /warning: Sparse reporters.*KS by \d+%/,
  );
});

test("a year with many gauges weighs no more than a year with one", async () => {
  const ids = [ID, "USC00140002", "USC00140003"];
  const wet = ids.flatMap((id) => ghcnYear(id, 2019, () => 762));
  const run = await rankFiles(
    lines(ids.map((id, i) => ghcnRow(id, "KS", 38 + i / 2))),
    byYear([...wet, ...ghcnYear(ID, 2018, () => 254)]),
  );
  expect(run.csv("monthly.csv")[0].average).toBe("2.000000");
});

test("territories count under their tags, Canada is foreign, and the list may be CSV", async () => {
  const rows = [
    "RQC00660061,18.2,-66.7,557.8,PR,ADJUNTAS",
    "CA001018605,49.5,-123,5,BC,VICTORIA",
    "US10adam001,41.5,-98.5,500,,ADAMS",
  ];
  const recordings = byYear(rows.flatMap((row) => ghcnYear(row.slice(0, 11), 1890, ({ month }) => month)));
  for (const header of [[], ["id,latitude,longitude,elevation,state,name"]]) {
    const run = await rankFiles(lines([...header, ...rows]), recordings, "--infer-states");
    expect(run.csv("ranking.csv").map(({ state }) => state)).toEqual(["NE", "PR"]);
    expect(run.summary().rows.foreign).toBe(365);
    expect(run.csv("audit.csv")).toMatchObject([{ id: "US10adam001", usaf: "", wban: "", method: "polygon" }]);
  }
});

test("overrides may name a station by its whole id", async () => {
  expect(
    (await rankFiles(LIST, dly(YEAR), "--overrides", file(`id,state\n${ID},OK\n`))).csv("ranking.csv")[0].state,
  ).toBe("OK");
  const run = await rankFiles(
    list(station("700001", "KS")),
    fixed(reading("700001", "2006-01-01", "0.10G")),
    "--overrides",
    file("id,state\n700001-99999,OK\n"),
  );
  expect(run.csv("ranking.csv")[0].state).toBe("OK");
});

const GSOD = noaaCsv([reading("700001", "2006-01-01", "0.10G")]);

test.each([
  ["monthly totals", LIST, `STATION,DATE,PRCP\n${ID},2020-01,11.7\n${ID},2020-02,0.8\n`, /monthly/],
  [
    "monthly totals through a spreadsheet",
    LIST,
    exported(
      YEAR.filter(({ day }) => day === 1),
      String,
    ),
    /monthly/,
  ],
  [
    "SSOD",
    list(station("700001", "KS")),
    "STATION,Station_name,DATE,total_precipitation\nUSW00013743,A,2025-09-01,1.0\n",
    /SSOD.*GHCN-Daily/,
  ],
  ["GSOD among GHCN", LIST, { "a.dly": dly(YEAR), "b.csv": GSOD }, /b\.csv: this is GSOD.*twice/],
  [
    "GHCN among GSOD",
    list(station("700001", "KS")),
    { "a.csv": exported(YEAR, String), "b.csv": GSOD },
    /a\.csv: this is GHCN-Daily/,
  ],
  ["a cut .dly line", LIST, dly(YEAR).slice(0, -30), /line 12: the line is cut off/],
])("%s is refused by name", async (_, stations, recordings, message) => {
  expect(await rankFiles(stations, recordings, "--strict")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
});

test("an export without rows is skipped, and not taken for GSOD", async () => {
  const { status, stderr } = await rankFiles(LIST, { "a.csv": "STATION,NAME,DATE,PRCP\n", "b.dly": dly(YEAR) });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/a\.csv.*it has no rows/)]);
});

test("with both lists in a folder, the recordings choose", async () => {
  const lists = { "a.txt": LIST, "b.csv": list(station("700001", "KS")) };
  const datasetOf = async (recordings) => (await rankFiles(lists, recordings)).summary().dataset;
  expect([await datasetOf(GSOD), await datasetOf(dly(YEAR))]).toEqual(["gsod", "ghcn"]);
});

test("damaged by_year rows read the same as bytes, as text and in parts", async () => {
  const stations = file(LIST);
  const good = byYear(
    [...YEAR.slice(0, 70), value(3, 1, 5, "T 7", "SNOW"), value(4, 1, 7, "T 7"), value(4, 2, 7, " I7")].reverse(),
  );
  const edits = fc.array(
    fc.tuple(fc.integer({ min: 170, max: 260 }), fc.constantFrom("", ",", "9", "x", " ", "-", "x\n", "11")),
    { maxLength: 3 },
  );
  const property = fc.asyncProperty(edits, async (changes) => {
    const text = changes.reduce((held, [at, put]) => held.slice(0, at - 100) + put + held.slice(at - 99), good);
    const read = async (content, partBytes) => {
      const { ranking, rows } = await rank(stations, file(content), { method: "standard", partBytes, threads: 1 });
      // The byte reader looks less closely at the rows of other elements, which never count.
      return { ranking, rows: { ...rows, otherElement: 0, malformed: rows.malformed + rows.otherElement } };
    };
    const expected = await read(text.replaceAll(",", ";"));
    expect([await read(text), await read(text, 300)]).toEqual([expected, expected]);
  });
  await fc.assert(property, { ...SEEDED, numRuns: 80 });
});

test("by_year rows of many stations and years, in any order and with repeats, are stored the same as bytes and as text", async () => {
  const random = seededRandom("by_year");
  const pick = (count) => Math.floor(random() * count);
  const ids = Array.from({ length: 1500 }, (_, i) => `US1KS${String(i).padStart(6, "0")}`);
  const TIMES = [
    "",
    "",
    "0700",
    "0730",
    "1800",
    "2400",
    "0000",
    "9999",
    "0760",
    "700",
    "7",
    "0",
    "7:00",
    " 800",
    "07x0",
    "00700",
  ];
  const anyOf = (stations) => ({
    ...value(1 + pick(3), 1 + pick(28), pick(40), "  7", ["PRCP", "PRCP", "MDPR", "DAPR"][pick(4)]),
    id: ids[pick(stations)],
    year: 2020 + pick(2),
    time: TIMES[pick(TIMES.length)],
  });
  const rows = Array.from({ length: 8000 }, (_, i) => anyOf(i % 2 ? 5 : ids.length));
  const byDate = rows.toSorted((a, b) => a.year - b.year || a.month - b.month || a.day - b.day);
  const stored = async (text, keepsHours) => {
    const engine = new LocalEngine([file(text)], { threads: 1 });
    const job = { dataset: "ghcn", groups: ids.slice(2), keepsHours };
    const { items, reports } = await scan(engine, "recordings", job, "mdy");
    const plain = items.map(({ days, hours, ...rest }) => JSON.stringify([rest, days?.join(), hours?.join()]));
    return {
      items: plain.sort(),
      report: { ...reports[0], name: "", dates: {}, counts: { otherElement: 0, ...reports[0].counts } },
    };
  };
  for (const [text, keepsHours] of [
    [byYear(rows), true],
    [byYear(byDate).replaceAll("\n", "\r\n"), true],
    [byYear(byDate), false],
  ]) {
    const expected = await stored(text.replaceAll(",", ";"), keepsHours);
    expect(expected.items.length).toBeGreaterThan(2000);
    expect(await stored(text, keepsHours)).toEqual(expected);
  }
});

test("progress goes on after the scan", async () => {
  const shares = [];
  await rank(file(LIST), file(dly(YEAR)), {
    onProgress: ({ afterScan }) => afterScan === undefined || shares.push(afterScan),
  });
  expect([shares.length > 4, shares[0], shares.at(-1), shares.toSorted()]).toEqual([true, 0, 1, shares]);
});
