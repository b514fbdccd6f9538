// Rows that used to vanish, and columns that stand outside the file.
import { join } from "node:path";
import { expect, test } from "vitest";
import { aggregate, correlate, enrich } from "../../src/index.js";
import { file, folder, readCsv } from "../support/run.js";
import { asParquet } from "../support/tables.js";

const sumOf = (column) => ({ time: "date", resolution: "year", values: [{ function: "sum", column }] });

async function copyOf(input) {
  const out = join(folder(), "out.csv");
  await enrich(input, { out, lat: "lat", lon: "lon" });
  return readCsv(out);
}

test.each([
  ["over several lines, between tabs", "\t", ['"loud', "", 'about 3"', ""]],
  ["over several lines, between commas", ",", ['"loud', "", 'about 3"', ""]],
  ["never closed", "\t", ['"loud', "", "", ""]],
  ["opened twice", "\t", ['"loud', '"soft', "", ""]],
])("stray quotes swallow no row: %s", async (_, delimiter, remarks) => {
  const rows = [["date", "remark", "n"], ...remarks.map((remark, i) => ["2022-05-03", remark, 2 ** i])];
  const path = file(rows.map((row) => `${row.join(delimiter)}\n`).join(""));
  for (const partBytes of [20, 1000]) {
    const { groups, warnings } = await aggregate(path, { ...sumOf("n"), partBytes });
    expect(groups).toMatchObject([{ count: 4, values: [15] }]);
    expect(warnings).toEqual([expect.stringContaining("quotes")]);
  }
});

test("a quoted cell may still hold line ends and commas", async () => {
  const { groups, warnings } = await aggregate(
    file('date,n,remark\n2022-05-03,1,"one\ntwo, three, four"\n'),
    sumOf("n"),
  );
  expect(groups).toMatchObject([{ count: 1, values: [1] }]);
  expect(warnings).toEqual([]);
});

test.each(["Mill,IN,,", "Mill,(none),,", "Mill,IN,39°46′N,86°09′W", "Mill,local,M,M"])(
  "the first row %s is no row of units",
  async (row) => {
    const rows = await copyOf(file(`site,state,lat,lon\n${row}\nFord,OH,39.96,-83.00\n`));
    expect(rows.map(({ site }) => site)).toEqual(["Mill", "Ford"]);
  },
);

const DAYS = Array.from({ length: 10 }, (_, i) => [`2022-03-${10 + i}`, (i * i) % 7]);

test.each([
  ["short dashes", "date,rain\n--,--\n", (row) => row.join()],
  ["quoted dashes", '"date","rain"\n"-----","----"\n', (row) => row.join()],
  ["Markdown's rule", "| date | rain |\n|:---|--:|\n", (row) => `| ${row.join(" | ")} |`],
  ["a row of stations above", ",Mill,Mill\ndate,rain,rain\n,,quality\n", (row) => `${row},8`],
  [
    "exponents",
    "year,month,day,rain\n",
    ([date, v]) => [...date.split("-"), v].map((n) => Number(n).toExponential(6)).join(),
  ],
])("correlate finds the header of a table with %s", async (_, header, line) => {
  const plain = file(`date,v\n${DAYS.join("\n")}\n`);
  const { pairs } = await correlate(file(`${header}${DAYS.map(line).join("\n")}\n`), plain, { x: ["rain"] });
  expect(pairs).toMatchObject([{ n: 10, pearson: expect.closeTo(1) }]);
});

test("true counts as 1 and false as 0, and the run says so", async () => {
  const cells = ["true", "FALSE", "True", "t", "f"];
  const { groups, notes } = await aggregate(
    file(`date,v\n${cells.map((v) => `2022-03-14,${v}\n`).join("")}`),
    sumOf("v"),
  );
  expect(groups[0].values).toEqual([3]);
  expect(notes.join()).toContain("true was read as 1");
});

test("partition folders are columns of the rows below them", async () => {
  const input = folder({
    "year=2022/place=New%20York/a.csv": "date,lat,lon,n\n2022-01-01,43,-75,1\n2022-01-02,43,-75\n",
    "year=2022/place=OH/a.parquet": asParquet([
      ["date", "lat", "lon", "n"],
      ["2022-01-01", 40, -83, 2],
    ]),
    "year=2022/place=__HIVE_DEFAULT_PARTITION__/a.csv": "date,lat,lon,n\n2022-01-01,31,-99,4\n",
    "year=2022/place=x/a.csv": "place,date,lat,lon,n\nown,2022-01-01,31,-99,8\n",
  });
  const { groups, notes } = await aggregate(input, { ...sumOf("n"), by: "place" });
  expect(groups.map(({ region, values }) => `${region} ${values}`)).toEqual([
    "New York 1",
    "OH 2",
    "own 8",
    "unknown 4",
  ]);
  expect(notes).toContain('Took "year", "place" from the names of the folders.');
  expect((await copyOf(input)).map(({ n, year, place, region }) => [n, year, place, region].join())).toEqual([
    "1,2022,New York,NY",
    ",2022,New York,NY",
    "2,2022,OH,OH",
    "4,2022,,TX",
    "8,2022,own,TX",
  ]);
});
