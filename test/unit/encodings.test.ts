import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { aggregate, correlate, enrich, inferStates } from "../../src/index.js";
import { eachDocument } from "../../src/input/documents.js";
import { collect, HEAD_BYTES } from "../../src/input/files/chunks.js";
import { box, feature, geoJson, shapefile } from "../support/regions.js";
import { cli, FIXTURES, file, folder, rankPaths } from "../support/run.js";

const sjis = (text) => iconv.encode(text, "shift_jis");
// The second byte of 表 is a backslash, and that of ポ is a bar.
const NAME = "表ポ町";
const HEADER = "day,place\n";
const ROW = `2022-03-14,${NAME}\n`;
const PLAIN = "2022-03-14,a\n".repeat(30_000);
const BY_PLACE = { time: "day", by: "place", encoding: "shift_jis" };
const placesIn = ({ groups }) => groups.map(({ region }) => region);
const KEPT = /its text is UTF-\w+, so --encoding was not applied/;

test.each([
  ["CSV", sjis(HEADER + ROW)],
  ["bars", sjis((HEADER + ROW).replaceAll(",", "|"))],
  ["old Mac line ends", sjis((HEADER + ROW).replaceAll("\n", "\r"))],
  ["gzip", gzipSync(sjis(HEADER + ROW))],
  ["a zip with a picture", zipSync({ "a.csv": sjis(HEADER + ROW), "b.gif": Buffer.of(71, 73, 70, 0, 0, 255, 255) })],
  ["JSON", sjis(JSON.stringify([{ 表: 1, day: "2022-03-14", place: NAME }]))],
])("--encoding reaches %s", async (_, content) => {
  expect(placesIn(await aggregate(file(content), BY_PLACE))).toEqual([NAME]);
});

test.each([
  ["euc-kr", Buffer.of(0x8c, 0x63), "똠"],
  ["big5", Buffer.of(0x87, 0x40), "䏰"],
  ["GBK", Buffer.of(0xb1, 0xb1, 0xbe, 0xa9), "北京"],
  ["cp1251", Buffer.of(0xcc, 0xe8, 0xf0), "Мир"],
  ["iso-8859-16", Buffer.of(0xaa), "Ș"],
  ["iso-2022-jp", Buffer.from("\x1b$BD.\x1b(B"), "町"],
])("%s is read as WHATWG defines it", async (encoding, bytes, place) => {
  const path = file(Buffer.concat([Buffer.from(`${HEADER}2022-03-14,`), bytes]));
  expect(placesIn(await aggregate(path, { ...BY_PLACE, encoding }))).toEqual([place]);
});

test("the text is the same wherever the chunks end", async () => {
  const property = fc.asyncProperty(fc.integer({ min: 1, max: 9 }), fc.boolean(), async (size, isUtf8) => {
    const text = "a\n".repeat(HEAD_BYTES / 2) + ROW.repeat(3);
    const bytes = isUtf8 ? Buffer.from(text) : sjis(text);
    async function* chunks() {
      yield bytes.subarray(0, HEAD_BYTES);
      for (let at = HEAD_BYTES; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    }
    let read = "";
    await eachDocument({ name: "a", bytes: 0, encoding: "sjis", chunks: chunks() }, async (document) => {
      read = String(await collect(document.chunks, 1e6));
    });
    expect(read).toBe(text);
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

test("a large file is decoded whole, on any thread", async () => {
  const options = { ...BY_PLACE, threads: 2, partBytes: 50_000 };
  expect(placesIn(await aggregate(file(sjis(HEADER + PLAIN + ROW)), options))).toEqual(["a", NAME]);
});

test.each([
  ["a byte-order mark", `\ufeff${HEADER}${ROW}`, "shift_jis"],
  ["UTF-16", Buffer.from(`\ufeff${HEADER}${ROW}`, "utf16le"), "shift_jis"],
  ["UTF-8", HEADER + ROW, "shift_jis"],
  ["UTF-8 far down", HEADER + PLAIN + ROW, "latin1"],
  ["UTF-8 JSON", JSON.stringify([{ day: "2022-03-14", place: NAME }]), "shift_jis"],
  ["no zero bytes", HEADER + ROW, "utf-16le"],
])("a file that shows its own encoding keeps it, with one warning: %s", async (_, content, encoding) => {
  const result = await aggregate(file(content), { ...BY_PLACE, encoding });
  expect(placesIn(result)).toContain(NAME);
  expect(result.warnings.join().match(new RegExp(KEPT, "g"))).toHaveLength(1);
});

test.each([
  [[sjis(HEADER + ROW), Buffer.of(0x81, 0x20)], "shift_jis", 3],
  [[sjis(HEADER + ROW + PLAIN), Buffer.of(0xff, 0x0a)], "shift_jis", 30_003],
  [[sjis(`${HEADER}${ROW}x`), Buffer.of(0x95)], "shift_jis", 3],
  [[sjis(HEADER + ROW)], "utf-8", 2],
])("bytes that are not valid are an error with their line %#", async (pieces, encoding, line) => {
  await expect(aggregate(file(Buffer.concat(pieces)), { ...BY_PLACE, encoding })).rejects.toThrow(
    `input.csv, line ${line}: this line is not valid ${encoding}. Pass the file's own encoding`,
  );
});

test("an unknown label is a wrong call", async () => {
  const run = await cli(["stations", FIXTURES[0], folder(), "--encoding", "klingon"]);
  expect([run.status, run.stderr]).toEqual([2, expect.stringContaining("WHATWG label")]);
  await expect(aggregate(file(HEADER + ROW), { ...BY_PLACE, encoding: "klingon" })).rejects.toMatchObject({
    name: "OptionError",
  });
});

const KANSAS = box(-99, 38, -98, 39);
const { shp, dbf } = shapefile({ [sjis(NAME).toString("latin1")]: KANSAS });
const WKT = `name,wkt\n${NAME},"POLYGON ((${KANSAS[0].map((point) => point.join(" ")).join()}))"\n`;

test.each([
  ["WKT", sjis(WKT)],
  ["WKT in UTF-8", WKT],
  ["GeoJSON", sjis(geoJson(feature({ name: NAME }, KANSAS)))],
  ["GeoJSON in UTF-8", geoJson(feature({ name: NAME }, KANSAS))],
  ["a shapefile", zipSync({ "a.shp": shp, "a.dbf": dbf })],
  [
    "a shapefile in UTF-8",
    zipSync({ "a.shp": shp, "a.dbf": shapefile({ [Buffer.from(NAME).toString("latin1")]: KANSAS }).dbf }),
  ],
])("enrich writes UTF-8, with regions as %s", async (_, regions) => {
  const out = join(folder(), "placed.csv");
  const options = { out, lat: "緯度", lon: "経度", regions: file(regions, "regions"), encoding: "shift_jis" };
  await enrich(file(sjis('名前,緯度,経度\n"①ｱ,ソ",38.5,-98.5\n')), options);
  expect(readFileSync(out, "utf8").split("\n").slice(0, 2)).toEqual([
    expect.stringMatching(/^名前,緯度,経度,region,/),
    `"①ｱ,ソ",38.5,-98.5,${NAME},polygon,`,
  ]);
});

test("it reaches a header file and both tables of correlate", async () => {
  const header = file(sjis("日付,地区\n"));
  const grouped = await aggregate(file(sjis(ROW)), { header, time: "日付", by: "地区", encoding: "shift_jis" });
  expect(placesIn(grouped)).toEqual([NAME]);
  const series = (name) => file(sjis(`date,${name}\n${[1, 2, 3, 4].map((n) => `2022-03-0${n},${n * n}\n`).join("")}`));
  const { pairs } = await correlate(series("雨"), series("件数"), { encoding: "shift_jis" });
  expect(pairs).toMatchObject([{ x: "雨", y: "件数" }]);
});

const LIST = `USAF,WBAN,STATION NAME,CTRY,STATE,LAT,LON\n720001,99999,${NAME},US,,38.5,-98.5\n`;

test("it reaches station lists, recordings and overrides", async () => {
  const { decisions } = await inferStates(file(sjis(LIST)), { encoding: "shift_jis" });
  expect(decisions).toMatchObject([{ name: NAME, state: "KS" }]);

  const recordings = `STATION,DATE,LATITUDE,LONGITUDE,NAME,PRCP\n72000199999,2006-01-01,38.5,-98.5,"${NAME}, US",0.10\n`;
  const own = await inferStates(file(sjis(recordings)), { encoding: "shift_jis" });
  expect(own.decisions[0].name).toContain(NAME);

  const regions = file(geoJson(feature({ name: NAME }, box(0, 0, 1, 1))), "regions.json");
  const overrides = file(sjis(`id,state\n720001-99999,${NAME}\n`));
  const flags = ["--regions", regions, "--overrides", overrides, "--encoding", "shift_jis", "--html"];
  const run = await rankPaths(file(LIST), file(recordings), ...flags);
  expect(run.csv("ranking.csv")).toMatchObject([{ state: NAME }]);
  expect(run.stderr.match(new RegExp(KEPT, "g"))).toHaveLength(3);
});
