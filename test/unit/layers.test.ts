import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { aggregate } from "../../src/index.js";
import { eachDocument, isPlainText } from "../../src/input/documents.js";
import { Cutter } from "../../src/input/formats/json/cutter.js";
import { readWhole } from "../../src/input/whole-files.js";
import { readGrid } from "../support/grids.js";
import { file } from "../support/run.js";

const rowsOf = async (content, name = "events.json") => (await readGrid(file(content, name))).rows;
const json = JSON.stringify;
const [A, B] = [
  { day: "2022-03-14", n: 2 },
  { day: "2022-03-15", n: 4 },
];
const ARRAYS = [A, B].map(Object.values);
const TABLE = [["day", "n"], ...ARRAYS];
const LINES = `${json(A)}\n${json(B)}\n`;

test.each([
  ["an array", json([A, B], null, 2)],
  ["an array with a byte-order mark and CRLF", `\ufeff${json([A, B], null, 2).replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\ufeff${json([A, B], null, 2)}`, "utf16le")],
  ["results", json({ metadata: { tags: [{ a: 1 }] }, results: [A, B] })],
  ["the only array of objects", json({ bbox: [1, 2], quakes: [A, B] })],
  ["CKAN", json({ result: { fields: [{ id: "day" }], records: [A, B] } })],
  ["a wrapper with a record a line", `{"value":[\n${json(A)}\n,\n${json(B)}\n]}`],
  ["pandas' split", json({ columns: ["day", "n"], index: [0, 1], data: ARRAYS })],
  ["Socrata's rows", json({ meta: { view: { columns: [{ fieldName: "day" }, { fieldName: "n" }] } }, data: ARRAYS })],
  ["arrays under a row of names", json(TABLE)],
  ["a table of ArcGIS", json({ features: [{ attributes: A }, { attributes: B }] })],
  ["JSON Lines", `${json(A)}\n\n${json(B)}`],
  ["objects as jq prints them", json(A, null, 2) + json(B, null, 2)],
  ["gzip", gzipSync(LINES)],
  ["a zip", zipSync({ "a.json": Buffer.from(json([A, B])) })],
])("JSON is a table: %s", async (_, content) => {
  expect(await rowsOf(content)).toEqual(TABLE);
});

test.each([
  ["one line", json(A), TABLE.slice(0, 2)],
  [
    "absent keys",
    '[{"a":1},{"b":"007","a":true}]',
    [
      ["a", "b"],
      [1, null],
      ["true", "007"],
    ],
  ],
  [
    "nested values",
    '[{"a":{"b":1},"a.b":2,"c":[1,{"d":2}]}]',
    [
      ["a.b", "a.b_2", "c"],
      [1, 2, '[1,{"d":2}]'],
    ],
  ],
  ["a long id", '[{"id":9007199254740993}]', [["id"], [{ value: 2 ** 53, text: "9007199254740993" }]]],
  [
    "Python's NaN",
    '[{"a":NaN,"b":"NaN"}]',
    [
      ["a", "b"],
      [null, "NaN"],
    ],
  ],
  [
    "an index",
    '{"columns":["n"],"index":["x"],"data":[[1]]}',
    [
      ["index", "n"],
      ["x", 1],
    ],
  ],
])("cells of JSON: %s", async (_, content, rows) => {
  expect(await rowsOf(content)).toEqual(rows);
});

test("a key that first appears far down is a column, also past what is kept in memory", async () => {
  const text = `${`${json({ a: "x".repeat(9000) })}\n`.repeat(2000)}{"late":1}\n`;
  const { rows } = await readGrid(file(gzipSync(text, { level: 1 })), [1]);
  expect([rows.length, rows[0], rows.at(-1)]).toEqual([2002, ["late"], [1]]);
});

test("records are cut alike wherever the chunks end", () => {
  const property = fc.property(
    fc.array(fc.jsonValue({ maxDepth: 3 })),
    fc.integer({ min: 1, max: 9 }),
    (items, size) => {
      const [bytes, cutter, found] = [
        Buffer.from(json({ 'a"[': 1, rows: items }, null, 1)),
        new Cutter("lists", ""),
        [],
      ];
      for (let at = 0; at < bytes.length; at += size)
        for (const piece of cutter.cut(bytes.subarray(at, at + size))) found.push(JSON.parse(String(piece.bytes)));
      expect(json(found)).toBe(json(items));
      expect(JSON.parse(cutter.envelope())).toEqual({ 'a"[': 1, rows: [0] });
    },
  );
  fc.assert(property, { seed: 1 });
});

test("JSON is never cut into byte ranges, and a region file keeps its bytes", async () => {
  const heads = [LINES, json([A]), "[time],[n]\n", "{id},n\n"].map((text) => isPlainText(Buffer.from(text)));
  expect(heads).toEqual([false, false, true, true]);
  expect([...(await readWhole(file(LINES), async () => false)).values()].map(String)).toEqual([LINES]);
});

const gpx = (body, prolog = "") => `<?xml version="1.0"?>${prolog}\n<gpx version="1.1">\n${body}</gpx>`;
const OUTSIDE = `<!DOCTYPE gpx [<!ENTITY e SYSTEM "${pathToFileURL(file("text"))}">]>`;
const NAMED = '<wpt lat="1" lon="2"><name>&e;</name></wpt>';

test.each([
  [`${LINES}{"day":\n${LINES}`, /line 3: the line is not valid JSON/],
  [`[\n${json(A)},\n{"day" 1}]`, /line 3: record 2 is not valid JSON/],
  [`[\n${json(A)},\n${json(B)}`, /line 3: .*ends before its brackets/],
  [`[${json(A)}]\n[${json(B)}]`, /line 2: more follows/],
  [`[${json(A)},3]`, /record 2 is not an object/],
  [json({ north: [A], south: [B] }), /several arrays of records: "north", "south"/],
  [json({ day: { 0: "2022-03-14" } }), /orient="records"/],
  ["[]", /holds no records/],
  [`[{"a":${"[".repeat(70)}`, /nested over 64/],
  [json([Object.fromEntries(Array.from({ length: 5001 }, (_, i) => [i, 1]))]), /over 5,000 different keys/],
  [gpx("<trk>"), /line 3: this GPX file is damaged/],
  [gpx("<a>".repeat(70)), /nested over 64/],
  [gpx('<wpt lat="" lon="2"/>'), /line 3: this wpt lacks a number/],
  [gpx(NAMED, '<!DOCTYPE gpx [<!ENTITY e "text">]>'), /undefined entity/],
  [gpx(NAMED, OUTSIDE), /undefined entity/],
])("refusal %#", async (content, message) => {
  await expect(aggregate(file(content, "events"), { time: "day", strict: true })).rejects.toThrow(message);
});

test("a record without an end is refused at the limit", async () => {
  async function* chunks() {
    yield Buffer.from('[{"a":"');
    for (let i = 0; i < 33; i++) yield Buffer.alloc(2 ** 20, "x");
  }
  await expect(eachDocument({ name: "a", bytes: 0, chunks: chunks() }, async () => {})).rejects.toThrow("over 32 MB");
});

const feature = (geometry, properties = A) => ({ type: "Feature", properties, geometry });
const point = (...coordinates) => ({ type: "Point", coordinates });

test("a feature's point gets columns of its own, and another shape gets a warning", async () => {
  const features = [point(-83, 40, 9), null, { type: "LineString", coordinates: [] }].map((shape) =>
    feature(shape, { Latitude: 1 }),
  );
  const { rows, warnings } = await readGrid(file(json({ type: "FeatureCollection", features })));
  expect(rows).toEqual([
    ["Latitude", "geometry_latitude", "geometry_longitude"],
    [1, 40, -83],
    [1, null, null],
    [1, null, null],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/^1 feature of 3 got no position.*feature 3/)]);
});

test("each point of a GPX file is a row", async () => {
  const body = `<metadata><time>2000-01-01</time></metadata><wpt lat="1" lon="2"><name>A &amp; B</name></wpt>
    <rte><rtept lat="3" lon="4"/></rte><trk><name>Walk</name><trkseg><trkpt lat="5" lon="6"><ele>7.5</ele>
    <time>2022-03-14T15:10:00Z</time><extensions><x:hr>90</x:hr></extensions></trkpt></trkseg></trk>`;
  expect(await rowsOf(gpx(body))).toEqual([
    ["time", "ele", "name", "kind", "track", "hr", "latitude", "longitude"],
    [null, null, "A & B", "waypoint", null, null, 1, 2],
    [null, null, null, "route", null, null, 3, 4],
    ["2022-03-14T15:10:00Z", 7.5, null, "track", "Walk", "90", 5, 6],
  ]);
});

test.each([
  [2, []],
  [3, [expect.stringContaining("more rows than these")]],
])("a reply of Climate Data Online with two of %i rows", async (count, expected) => {
  const reply = { metadata: { resultset: { offset: 1, count, limit: 2 } }, results: [A, B] };
  const { warnings } = await aggregate(file(json(reply), "reply.json"), { time: "day" });
  expect(warnings).toEqual(expected);
});
