import { readFileSync, statSync } from "node:fs";
import { parquetMetadata } from "hyparquet";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { aggregate } from "../../src/index.js";
import { eachDocument, fileSource } from "../../src/input/documents.js";
import { collect } from "../../src/input/files/chunks.js";
import { readGrid, sample } from "../support/grids.js";
import { file } from "../support/run.js";
import { asParquet } from "../support/tables.js";

const figure = (text) => ({ value: Number(text), text });
const written = (columnData, options = {}) => file(Buffer.from(parquetWriteBuffer({ columnData, ...options })));

/** The first cells of each column. The periods' starts are those that pandas gives. */
const SAMPLES = {
  "arrow.parquet": {
    decimal: [figure("-0.50"), figure("123456789012345678901234567890.10"), null],
    int64: [figure("-9223372036854775808"), 7, null],
    uint64: [figure("18446744073709551615"), 7],
    uint32: [4_294_967_295, 7, null],
    double: ["Infinity", null, null],
    float32: [0.1, 9.96921e36],
    float16: [0.1, -25.4],
    date: ["1890-01-02", "2022-07-01", null],
    time: ["14:30:05.25", "00:00:00"],
    seconds: ["00:01:30"],
    tokyo: ["1970-01-01T09:00:00+09:00"],
    binary: ["é", "ff00"],
    list: ['[1,"1152921504606846976"]', "[]", null],
    struct: ['{"on":"2022-07-01"}', '{"on":null}'],
    flag: ["true", "false"],
  },
  "duckdb.parquet": {
    decimal32: [figure("3.10")],
    decimal64: [figure("-123456789012345.678")],
    hours: ["36:00:00"],
    months: ["P14M2DT1.5S"],
    uuid: ["00000000-0000-0000-0000-0000000000ff"],
    json: ['{"a": 1.10}'],
    never: ["infinity"],
  },
  "int96.parquet": { new_york: ["2022-07-01T20:30:00.25-04:00"], naive: ["2022-07-02T00:30:00.25"] },
  "pandas.parquet": {
    new_york: ["2022-07-01T20:30:00.25-04:00", "1969-12-31T18:59:59.999999999-05:00", null],
    fixed: ["2022-07-01T21:00:00.25-03:30"],
    utc: ["2022-07-02T00:30:00.250Z"],
    naive: ["2022-07-02T00:30:00.25", "1969-12-31T23:59:59.999999999"],
    lasted: ["36:00:00", "-00:00:01.5", null],
    Y: ["2022", "1969", null],
    "Y-SEP": ["2021-10-01", "1969-10-01"],
    Q: ["2022-01-01", "1969-10-01"],
    "Q-JAN": ["2022-02-01", "1969-11-01"],
    M: ["2022-02", "1969-11"],
    W: ["2022-02-07", "1969-11-03"],
    "W-WED": ["2022-02-03", "1969-10-30"],
    D: ["2022-02-09", "1969-11-04"],
    h: ["2022-02-09 14:00:00", "1969-11-04 01:00:00"],
    category: ["a", "b", null],
  },
};

test.each(Object.entries(SAMPLES))("the cells of %s keep their types", async (name, expected) => {
  const { head, rows } = await readGrid(sample(name));
  const cellsOf = (column, { length }) => rows.slice(1, length + 1).map((row) => row[rows[0].indexOf(column)]);
  expect(Object.fromEntries(Object.entries(expected).map(([key, cells]) => [key, cellsOf(key, cells)]))).toEqual(
    expected,
  );
  expect(head).toEqual(rows);
});

test("pandas' own note serves where Arrow's cannot be read", async () => {
  const columns = [
    { name: "at", metadata: { timezone: "Asia/Tokyo" } },
    { name: "day", numpy_type: "period[B]" },
  ];
  const kvMetadata = [
    { key: "pandas", value: JSON.stringify({ columns }) },
    { key: "ARROW:schema", value: "AAAB" },
  ];
  const path = written(
    [
      { name: "at", data: [new Date(0)], type: "TIMESTAMP" },
      { name: "day", data: [2n], type: "INT64" },
    ],
    { kvMetadata },
  );
  expect((await readGrid(path)).rows[1]).toEqual(["1970-01-01T09:00:00+09:00", "1970-01-05"]);
});

test("an unknown zone is warned of where its column is read", async () => {
  expect((await readGrid(sample("arrow.parquet"))).warnings).toEqual([expect.stringContaining('"Mars/Olympus"')]);
  expect((await readGrid(sample("arrow.parquet"), [0])).warnings).toEqual([]);
});

test("a column that cannot be decoded fails only a run that needs it", async () => {
  const bytes = asParquet([
    ["date", "rain"],
    ["2022-03-01", 1.5],
  ]);
  const { data_page_offset: at } = parquetMetadata(bytes).row_groups[0].columns[1].meta_data;
  const path = file(bytes.fill(0, Number(at), Number(at) + 4));
  const sumOf = (column) => aggregate(path, { time: "date", values: [{ function: "count", column }] });
  expect((await sumOf("date")).groups).toHaveLength(1);
  await expect(sumOf("rain")).rejects.toThrow("this Parquet file is truncated or corrupt");
});

test("the view as CSV has the needed columns, and no zeros that only fill the scale", async () => {
  const path = sample("duckdb.parquet");
  const interest = { holds: () => true, needs: (names) => [names.indexOf("decimal32")] };
  let view = [];
  await eachDocument({ ...fileSource({ path, bytes: statSync(path).size }), interest }, async ({ head, chunks }) => {
    view = [String(head), String(await collect(chunks, 1000))];
  });
  expect(view).toEqual(Array(2).fill("decimal32,decimal64,hours,months,uuid,json,never,intervals\n3.1,,,,,,,\n"));
});

test("reading reports progress, and stops when asked", async () => {
  const data = Array.from({ length: 100_000 }, (_, i) => Math.sqrt(i));
  const path = written([{ name: "rain", data, type: "DOUBLE" }], { rowGroupSize: 40_000 });
  const steps = [];
  const { rows, head } = await readGrid(path, [0], { onRead: (bytes) => void steps.push(bytes) });
  expect([head.length, rows.length, rows.at(-1)[0]]).toEqual([250, 100_001, data.at(-1)]);
  expect(steps.filter((bytes) => bytes > 0).length).toBeGreaterThan(3);
  expect(steps.reduce((sum, bytes) => sum + bytes)).toBe(readFileSync(path).length);
  let done = 0;
  const onRead = (bytes) => {
    done += bytes;
    if (done > 500_000) throw "stop";
  };
  await expect(readGrid(path, [0], { onRead })).rejects.toBe("stop");
});

test("the limit on expansion holds", async () => {
  const data = Array(20_000).fill("x".repeat(5000));
  await expect(readGrid(written([{ name: "note", data, type: "STRING" }]))).rejects.toThrow("expands over 500-fold");
});

test("a long row group keeps its text, whether that repeats or not", async () => {
  const rows = 270_000;
  const columnData = [
    { name: "again", data: Array.from({ length: rows }, (_, i) => (i % 7 ? `s${(i * i) % 40_009}` : null)) },
    { name: "once", data: Array.from({ length: rows }, (_, i) => `r${i}`) },
  ];
  const path = written(columnData, { rowGroupSize: rows, codec: "UNCOMPRESSED" });
  let [row, wrong] = [-1, 0];
  await eachDocument(fileSource({ path, bytes: statSync(path).size }), async ({ grid }) => {
    for await (const batch of grid.batches()) {
      for (let i = 0; i < batch.length; i++, row++)
        if (row >= 0 && columnData.some(({ data }, column) => batch.cell(i, column) !== data[row])) wrong++;
    }
  });
  expect([row, wrong]).toEqual([rows, 0]);
});
