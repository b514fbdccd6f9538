import { join } from "node:path";
import { zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { aggregate } from "../../src/index.js";
import { tar } from "../support/data.js";
import { file, folder } from "../support/run.js";

/** Each file has another power of two, so the sum tells which were read. */
const csv = (n) => `day,n\n2022-03-14,${n}\n`;
const records = (n) => JSON.stringify([{ day: "2022-03-14", n }]);
const zip = (files) =>
  file(zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]))));

async function read(input) {
  const { groups, warnings } = await aggregate(input, { time: "day", values: [{ function: "sum", column: "n" }] });
  return { sum: groups[0].values[0], said: warnings.join("\n") };
}

const log = (version, ending = "json") => `t/_delta_log/${String(version).padStart(20, "0")}.${ending}`;
const commit = (...actions) => actions.map((action) => JSON.stringify(action)).join("\n");
const [add, remove] = ["add", "remove"].map((verb) => (path, more = {}) => ({ [verb]: { path, ...more } }));
const DATA = { "t/a.csv": csv(1), "t/b c.csv": csv(2), "t/k=1/d.csv": csv(4), "t/k=1/e.csv": csv(8) };
const UPDATE = commit(add("b%20c.csv"), remove("a.csv"));
const DELTA = { ...DATA, [log(0)]: commit(add("a.csv"), add("k=1/d.csv")), [log(1)]: UPDATE };

const checkpoint = (...paths) =>
  Buffer.from(
    parquetWriteBuffer({
      columnData: [{ name: "add", data: [null, ...paths.map((path) => ({ path }))] }],
      schema: [
        { name: "root", num_children: 1 },
        { name: "add", repetition_type: "OPTIONAL", num_children: 1 },
        { name: "path", repetition_type: "OPTIONAL", type: "BYTE_ARRAY", converted_type: "UTF8" },
      ],
    }),
  );

const DARWIN = {
  "verbatim.txt": csv(2),
  "occurrence.txt": csv(1),
  "multimedia.txt": "id,link\n1,a\n",
  "meta.xml": `<archive><!-- <core><location>verbatim.txt</location></core> -->
    <extension><files><location>verbatim.txt</location></files></extension>
    <core rowType="a"><files><location> occurrence.txt </location></files></core></archive>`,
};

const FOLDERS = [
  ["a failed attempt", { "part-00000.csv": csv(1), "_temporary/0/part-00000.csv": csv(2) }, 1, /unfinished/],
  [
    "hidden output",
    { "k=1/part-00000.csv": csv(1), "k=1/.part-00001.csv": csv(2), "_old/a.csv": csv(4) },
    1,
    /2 unfinished/,
  ],
  ["a person's underscore", { "a.csv": csv(1), "_b.csv": csv(2) }, 3, /^$/],
  ["JSON beside CSV", { "files.json": records(2), "broken.json": '{"a":', "z.csv": csv(1) }, 1, /files.json: skipped/],
  [
    "JSON alone",
    { "a.json": records(1), "b.json": records(2), "datapackage.json": records(4), "README.txt": "Hello" },
    3,
    /datapackage/,
  ],
];

const TABLES = [
  ["Delta", DELTA, 6, /skipped 2 files that the Delta/],
  [
    "Delta's checkpoint",
    { ...DATA, [log(10, "checkpoint.parquet")]: checkpoint("a.csv", "k=1/e.csv"), [log(11)]: UPDATE },
    10,
    /Delta/,
  ],
  [
    "a checkpoint in parts",
    {
      ...DATA,
      [log(10, "checkpoint.0000000001.0000000002.parquet")]: checkpoint("a.csv"),
      [log(10, "checkpoint.0000000002.0000000002.parquet")]: checkpoint("k=1/e.csv"),
    },
    9,
    /Delta/,
  ],
  ["Darwin Core", DARWIN, 1, /read only occurrence.txt/],
];

test.each([...FOLDERS, ...TABLES])("no row is read twice in a folder or a zip: %s", async (_, files, sum, said) => {
  for (const input of [folder(files), zip(files)])
    expect(await read(input)).toEqual({ sum, said: expect.stringMatching(said) });
});

test.each(FOLDERS)("nor in a tar file: %s", async (_, files, sum) => {
  expect((await read(file(await tar(files)))).sum).toBe(sum);
});

test("a tar file is refused if rows were read before it said not to", async () => {
  for (const files of [DELTA, DARWIN]) await expect(read(file(await tar(files)))).rejects.toThrow("Unpack it");
});

test("a partition of a Delta table follows the table's log", async () => {
  expect((await read(join(folder(DELTA), "t/k=1"))).sum).toBe(4);
});

test("JSON beside CSV is read when it is named", async () => {
  const path = folder({ "a.csv": csv(1), "b.json": records(2) });
  expect(await read([path, join(path, "b.json")])).toEqual({ sum: 3, said: "" });
});

test.each([
  [{ [log(2)]: commit(add("b%20c.csv", { deletionVector: {} }), remove("b%20c.csv")) }, /Delta.*deletion vectors/],
  [{ [log(2)]: commit({ metaData: { configuration: { "delta.columnMapping.mode": "name" } } }) }, /column mapping/],
  [{ [log(2)]: commit({ protocol: { readerFeatures: ["future"] } }) }, /feature future/],
  [{ [log(2)]: commit(add("gone.csv")) }, /names the file gone.csv/],
  [{ [log(2)]: "{" }, /2.json is damaged/],
  [{ [log(3)]: UPDATE }, /neither version 2/],
  [{ [log(5, "checkpoint.parquet")]: "PAR1" }, /checkpoint.parquet is damaged/],
  [{ "u/metadata/v1.metadata.json": "{}" }, /Iceberg/],
  [{ "u/.hoodie/hoodie.properties": "" }, /Hudi/],
])("a table that cannot be read rightly is refused by name: %#", async (more, message) => {
  await expect(read(folder({ ...DELTA, ...more }))).rejects.toThrow(message);
});
