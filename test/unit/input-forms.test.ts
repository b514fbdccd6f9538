import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { beforeAll, describe, expect, test } from "vitest";
import { FIXED_HEADER, fixedRow } from "../../scripts/synthetic/gsod-text.js";
import { fixed, lines, list, noaaCsv, SAMPLE_READINGS, SAMPLE_STATIONS, station, tar, two } from "../support/data.js";
import { cli, folder, outputsOf, rankFiles, rankPaths } from "../support/run.js";

const LIST = list(...SAMPLE_STATIONS);
const TEXT = fixed(SAMPLE_READINGS);
const CSV = noaaCsv(SAMPLE_READINGS);
const [EARLY, LATE] = [SAMPLE_READINGS.slice(0, 50), SAMPLE_READINGS.slice(50)];

let clean = {};
beforeAll(async () => {
  clean = outputsOf((await rankFiles(LIST, TEXT, "--infer-states")).out);
  expect(clean["ranking.csv"].match(/^\d,(KS|TX|SD),/gm)).toHaveLength(3);
});

async function expectSameAsClean(stations, recordings) {
  const run = await rankFiles(stations, recordings, "--infer-states", "--strict");
  expect(run.stderr).not.toMatch(/warning|error/);
  expect(outputsOf(run.out)).toEqual(clean);
}

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const SAVED_AGAIN = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": utf16,
  "UTF-16, big-endian": (text) => utf16(text).swap16(),
  "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
  "Windows-1252 and a title": (text) => Buffer.from(`Stations m\xe9t\xe9o\n\n${text}`, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "bare CR": (text) => text.replaceAll("\n", "\r"),
  "no final newline": (text) => text.trimEnd(),
  "empty rows": (text) => text.replaceAll("\n", "\n,,,\n\n"),
  "lower case": (text) => text.replace(/^.*/, (header) => header.toLowerCase()),
  gzip: (text) => gzipSync(text),
};

describe.each(Object.entries(SAVED_AGAIN))("with %s", (_, save) => {
  test("a station list reads the same", () => expectSameAsClean(save(LIST), TEXT));
  test("fixed-width text reads the same", () => expectSameAsClean(LIST, save(TEXT)));
  test("NOAA's CSV reads the same", () => expectSameAsClean(LIST, save(CSV)));
});

describe("a station list", () => {
  const table = (header, row, delimiter = ",") =>
    lines([header, ...SAMPLE_STATIONS.map(row)].map((fields) => fields.join(delimiter)));
  const names = ["USAF", "WBAN", "STATION NAME", "CTRY", "ST", "LAT", "LON", "ELEV(M)"];
  const short = (s) => [
    s.usaf.replace(/^0+/, ""),
    Number(s.wban),
    s.name,
    s.country,
    s.state,
    s.lat,
    s.lon,
    s.elevationM,
  ];
  const body = LIST.slice(LIST.indexOf("\n") + 1);

  test.each(
    Object.entries({
      "without quotes, zeros and plus signs": table(names, short),
      "with semicolons and decimal commas": table(names, short, ";").replaceAll(".", ","),
      "with tabs": table(names, short, "\t"),
      "with stray spaces": table(names, short, " , "),
      "in another column order": table(names.toReversed(), (s) => short(s).toReversed()),
      "in thousandths and tenths": lines([
        "USAF,WBAN,STATION NAME,CTRY,FIPS,STATE,CALL,LAT,LON,ELEV(.1M),BEGIN,END",
        ...SAMPLE_STATIONS.map(
          (s) =>
            `${s.usaf},${s.wban},${s.name},US,US,${s.state},,+${Math.round(s.lat * 1000)},${Math.round(s.lon * 1000)},${s.elevationM * 10},,`,
        ),
        "700009,99999,NOWHERE,,,,,-99999,-999999,-99999,,",
      ]),
      "in fixed width under prose": lines([
        "Station History",
        " USAF = Air Force station ID.",
        " WBAN = NCDC WBAN number",
        "",
        "USAF   WBAN  STATION NAME        CTRY ST CALL  LAT     LON      ELEV(M) BEGIN    END",
        "",
        ...SAMPLE_STATIONS.map(
          (s) =>
            `${s.usaf} ${s.wban} ${s.name.padEnd(20)}US   ${s.state.padEnd(9)}${String(s.lat).padEnd(8)}${String(s.lon).padEnd(9)}${s.elevationM}`,
        ),
      ]),
      "without a header, in 10 columns": body,
      "without a header, in 11 columns": body.replace(/,(?="\+\d\d\.)/g, ',"KXYZ",'),
      "with an opening quote missing and a curly one": LIST.replace('"-098.533"', '-098.533"').replaceAll(
        '"\n',
        "\u201d\n",
      ),
      "with a curly quote in Windows-1252": Buffer.from(LIST.replaceAll('"US"', "\x93US\x94"), "latin1"),
      "with closing quotes missing": LIST.replace('007001","03071', '007001,"03071').replace('"US","",', '"US,"",'),
      "among other files, in two parts": {
        "a.csv": list(SAMPLE_STATIONS[0]),
        "b.dat": list(...SAMPLE_STATIONS.slice(1)),
        "notes.txt": "hello",
        "2006.txt": TEXT,
      },
    }),
  )("%s reads the same", (_, content) => expectSameAsClean(content, TEXT));

  test("has its scale decided for the file, not the row", async () => {
    const run = await rankFiles(
      `${LIST}"700010","99999","ODD","US","","+38500","-098500","5","",""\n`,
      TEXT,
      "--infer-states",
    );
    expect(run.csv("audit.csv").map(({ state }) => state)).toEqual(["SD", ""]);
  });

  test("keeps its accents in UTF-8 with a stray byte", async () => {
    const text = Buffer.from(list(...SAMPLE_STATIONS, station("700010", "", { name: "CAÑÓN ~" })));
    const run = await rankFiles(text.fill(0xff, text.indexOf("~"), text.indexOf("~") + 1), TEXT, "--infer-states");
    expect(run.csv("audit.csv")[1].name).toBe("CAÑÓN \ufffd");
  });

  test("keeps a name with a comma that lost its quotes", async () => {
    const run = await rankFiles(
      list(...SAMPLE_STATIONS, station("700010", "", { name: "SALINA, KS" })).replaceAll('"', ""),
      TEXT,
      "--infer-states",
      "--strict",
    );
    expect(run.csv("audit.csv")[1]).toMatchObject({ name: "SALINA, KS", state: "KS" });
  });
});

describe("recordings", () => {
  const resaved = (date, delimiter = ",") =>
    lines(
      [
        ["PRCP_ATTRIBUTES", "DATE", "STATION", "PRCP"],
        ...SAMPLE_READINGS.map((r) => [r.flag, date(r), (r.usaf + r.wban).replace(/^0+/, ""), Number(r.amount)]),
      ].map((fields) => fields.join(delimiter)),
    );
  const cdoRow = (row) => `${fixedRow(row).replace(/(\S)( +)/g, "$1,$2")},`;
  const zip = (files) =>
    zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, Buffer.from(content)])));
  const parts = {
    "a.op.gz": gzipSync(fixed(EARLY)),
    "sub/b.csv": noaaCsv(LATE),
    "__MACOSX/._b.csv": "junk",
    ".DS_Store": "junk",
  };

  test.each(
    Object.entries({
      "with spaces collapsed": () => TEXT.replace(/ +/g, " "),
      "with tabs": () => TEXT.replace(/ +/g, "\t"),
      "with trailing spaces": () => TEXT.replaceAll("\n", "   \n"),
      "without a header": () => TEXT.replace(`${FIXED_HEADER}\n`, ""),
      "with recurring headers": () => fixed(EARLY) + fixed(LATE),
      "as CSV with recurring headers and marks": () => `\ufeff${noaaCsv(EARLY)}\ufeff${noaaCsv(LATE)}`,
      "in two layouts in one file": () => fixed(EARLY) + noaaCsv(LATE),
      "with dates such as 1/2/2006": () => resaved((r) => `${r.month}/${r.day}/${r.year}`),
      "with the day first": () => resaved((r) => `${two(r.day)}/${two(r.month)}/06`),
      "with semicolons and decimal commas": () =>
        resaved((r) => `${r.day}-${r.month}-${r.year}`, ";").replaceAll(".", ","),
      "from Climate Data Online": () =>
        lines([
          "STN---,WBAN , YEARMODA,   TEMP,  ,   DEWP,  ,  SLP  ,  ,  STP  ,  , VISIB,  ,  WDSP,  , MXSPD,  GUST,   MAX  ,  MIN  ,PRCP  ,SNDP , FRSHTT,",
          ...SAMPLE_READINGS.map(cdoRow),
        ]),
      "with ids that pandas wrote as floats": () => CSV.replace(/^"0*(\d+)"/gm, "$1.0"),
      "with ids grouped in thousands": () => CSV.replaceAll("70000399999", "70,000,399,999"),
      "from BigQuery": () =>
        lines([
          "stn,wban,year,mo,da,prcp,flag_prcp",
          ...SAMPLE_READINGS.map((r) =>
            [r.usaf, r.wban, r.year, two(r.month), two(r.day), Number(r.amount), r.flag].join(),
          ),
        ]),
      "in a gzip of several members, under any name": () =>
        Buffer.concat([gzipSync(fixed(EARLY)), gzipSync(fixed(LATE))]),
      "mixed in nested folders": () => parts,
      "in a tar": () => tar(parts),
      "in a tar.gz": async () => gzipSync(await tar(parts)),
      "in a zip": () => zip(parts),
      "in a zip in a tar.gz": async () => gzipSync(await tar({ "inner.zip": zip(parts) })),
    }),
  )("%s read the same", async (_, content) => expectSameAsClean(LIST, await content()));

  test("a collapsed row from a document is valid", async () => {
    const row =
      "997781 99999 20061121 42.4 13 9999.9 0 9999.9 0 9999.9 0 999.9 0 17.5 13 22.0 999.9 46.2* 39.0* 0.00I 999.9 000000";
    expect((await rankFiles(list(station("997781", "AK")), row, "--strict")).summary().rows.used).toBe(1);
  });

  test("another file is skipped with a warning", async () => {
    const run = await rankFiles(
      LIST,
      { "2006.txt": TEXT, "notes.md": "hello", "2007.bz2": "BZh91AY&SY" },
      "--infer-states",
    );
    expect(run.stderr).toMatch(/2007.bz2: skipped, because it is in bzip2 format.*\n.*notes.md: skipped/);
    expect(outputsOf(run.out)).toEqual(clean);
  });

  test("a CSV without flags says so", async () => {
    expect((await rankFiles(LIST, "STATION,DATE,PRCP\n00700103071,2006-01-01,0.1\n")).stderr).toContain(
      "no PRCP_ATTRIBUTES column",
    );
  });

  test("a loop of links is survived", async () => {
    const recordings = folder({ "sub/2006.txt": TEXT });
    symlinkSync(recordings, join(recordings, "sub/loop"));
    symlinkSync("self", join(recordings, "self"));
    expect(outputsOf((await rankPaths(folder({ a: LIST }), recordings, "--infer-states")).out)).toEqual(clean);
  });

  test.each(["out", "."])("OUTPUT at %s inside the recordings is never input", async (name) => {
    const recordings = folder({ "2006.txt": TEXT });
    const args = [folder({ a: LIST }), recordings, join(recordings, name), "--infer-states"];
    await cli(args);
    expect((await cli(args)).stderr).not.toContain("warning");
    expect(outputsOf(args[2])).toMatchObject(clean);
  });
});
