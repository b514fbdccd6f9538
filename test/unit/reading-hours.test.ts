import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { parseHour } from "../../src/datasets/ghcn/hours.js";
import { recordingsKind } from "../../src/datasets/scan-recordings.js";
import { LocalEngine } from "../../src/engines/local/engine.js";
import { mergeItems } from "../../src/engines/plan.js";
import { scan } from "../../src/engines/scan.js";
import { decode, encode } from "../../src/engines/spark/protocol.js";
import { groupByStation } from "../../src/ranking/assign.js";
import { lines } from "../support/data.js";
import { byYear, ghcnYear } from "../support/ghcn.js";
import { file } from "../support/run.js";

const [ID, OTHER] = ["USC00140001", "USC00140002"];
const JOB = { dataset: "ghcn", groups: [ID, OTHER], keepsHours: true };

async function stored(contents, job = JOB, options = { threads: 1 }) {
  const engine = new LocalEngine(
    contents.map((content) => file(content)),
    options,
  );
  try {
    return (await scan(engine, "recordings", job, "mdy")).items;
  } finally {
    engine.close();
  }
}
const firstHours = (items) => [...groupByStation(items, [])[0].years[0].hours.subarray(0, 5)];

test.each([
  [7, ["0700", "700", "700.0", "07:00", "7:00:00", "0630", "0729", " 0700 "]],
  [24, ["2400", "0000", "0", "2330", "0029"]],
  [1, ["0030", "0100"]],
  [0, ["", undefined, "9999", "2401", "2500", "0760", "-700", "7", "NA", "700.5"]],
])("the hour is %i for %j", (hour, texts) => {
  expect(texts.map(parseHour)).toEqual(texts.map(() => hour));
});

/** Date, element, value, quality flag and time. */
const ROWS = [
  ["20200101", "PRCP", 5, "", "0700"],
  ["20200102", "PRCP", 0, "", ""],
  ["20200103", "MDPR", 30, "", "1800"],
  ["20200104", "PRCP", 7, "X", "0700"],
  ["20200105", "PRCP", 0, "", "2400"],
];
const BY_YEAR = lines([
  ...ROWS.map(([date, element, value, flag, time]) => [ID, date, element, value, "", flag, 7, time].join()),
  `${ID},20200102,TMAX,100,,,7,1700`,
  `${ID},20200103,DAPR,2,,,7,2400`,
]);
const perDay = (header, cells) =>
  lines([
    `STATION,DATE,${header("PRCP")},${header("MDPR")}`,
    ...ROWS.map(([date, element, ...rest]) =>
      [ID, date, ...["PRCP", "MDPR"].map((name) => (name === element ? cells(...rest) : cells("", "", "")))].join(),
    ),
  ]);
const parquet = (timeOf, type) =>
  Buffer.from(
    parquetWriteBuffer({
      columnData: [
        { name: "ID", data: ROWS.map(() => ID) },
        ...["DATE", "ELEMENT", "DATA_VALUE", "Q_FLAG"].map((name, i) => ({ name, data: ROWS.map((row) => row[i]) })),
        { name: "OBS_TIME", data: ROWS.map((row) => (row[4] ? timeOf(row[4]) : null)), type },
      ],
    }),
  );

test.each([
  ["by_year", BY_YEAR],
  ["by_year with semicolons", BY_YEAR.replaceAll(",", ";")],
  ["by_station", `ID,DATE,ELEMENT,DATA_VALUE,M_FLAG,Q_FLAG,S_FLAG,OBS_TIME\n${BY_YEAR}`],
  [
    "an access file",
    perDay(
      (name) => `${name},${name}_ATTRIBUTES`,
      (value, flag, time) => `${value},",${flag},7,${time}"`,
    ),
  ],
  [
    "an old export",
    perDay(
      (name) => `${name},Measurement Flag,Quality Flag,Source Flag,Time of Observation`,
      (value, flag, time) => `${value},,${flag},7,${time}`,
    ),
  ],
  ["Parquet with text", parquet(String, "STRING")],
  ["Parquet with numbers", parquet(Number, "DOUBLE")],
])("%s gives the hours of its accepted amounts, if asked", async (_, content) => {
  expect(firstHours(await stored([content]))).toEqual([7, 0, 18, 0, 24]);
  expect((await stored([content], { ...JOB, keepsHours: false })).map(({ hours }) => hours)).toEqual([undefined]);
});

test("the later hour is kept in any order, also through Spark's messages", async () => {
  const texts = [
    BY_YEAR,
    `${ID},20200101,PRCP,5,,,7,0900\n${ID},20200105,PRCP,0,,,7,0800\n`,
    `${ID},20200102,PRCP,0,,,7,\n`,
  ];
  for (const order of [texts, texts.toReversed()]) {
    const sent = await Promise.all(order.map(async (text) => decode(encode(await stored([text])))));
    for (const items of [await stored([order.join("")]), mergeItems(recordingsKind, JOB, sent)])
      expect(firstHours(items)).toEqual([9, 0, 18, 0, 24]);
  }
});

test("hours come back from threads, and a station without any has none", async () => {
  const timed = ghcnYear(ID, 2020, () => 1).map((value) => ({ ...value, time: "0700" }));
  const text = byYear([...timed, ...ghcnYear(OTHER, 2020, () => 1)]);
  const records = groupByStation(await stored([text], JOB, { threads: 3, partBytes: 500 }), []);
  expect(records.map(({ years }) => years[0].hours)).toEqual([new Uint8Array(366).fill(7), undefined]);
});
