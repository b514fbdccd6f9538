import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { Kernel } from "../../src/datasets/gsod/kernel.js";
import { recordingsKind } from "../../src/datasets/scan-recordings.js";
import { LocalEngine } from "../../src/engines/local/engine.js";
import { aggregate, RainrankError, rank } from "../../src/index.js";
import { chunksOf } from "../../src/input/files/chunks.js";
import {
  fixed,
  lines,
  list,
  noaaCsv,
  reading,
  SAMPLE_READINGS,
  SAMPLE_STATIONS,
  SEEDED,
  tar,
  two,
} from "../support/data.js";
import { FIXTURES, file, folder, outputsOf, rankPaths } from "../support/run.js";

const LIST = file(list(...SAMPLE_STATIONS));

const readings = fc
  .array(
    fc
      .tuple(
        fc.constantFrom("007001-03071", "A00002-00123", "700003", "123456"),
        fc.constantFrom(2006, 2008),
        fc.integer({ min: 1, max: 3 }),
        fc.integer({ min: 27, max: 28 }),
        fc.constantFrom("0.00I", "0.00H", "99.99", "0.10A", "0.10G", "0.25C", "10.01G", "0.03"),
      )
      .map(([id, year, month, day, rain]) => reading(id, `${year}-${month}-${day}`, rain)),
    { minLength: 1, maxLength: 60, size: "max" },
  )
  .map((rows) => [SAMPLE_READINGS[0], ...rows]);

/** Replaces, inserts and deletes bytes, with a liking for those that mean something. */
function mutated(bytes, mostEdits = 25) {
  const byte = fc.oneof(fc.constantFrom(...Buffer.from('\n\r\t ",;.-*0129AGIZa')), fc.nat(255));
  return fc
    .array(fc.tuple(fc.noBias(fc.nat(bytes.length - 1)), fc.constantFrom(0, 1, 1, 1, 1), fc.option(byte)), {
      minLength: 1,
      maxLength: mostEdits,
      size: "max",
    })
    .map((edits) => {
      const copy = [...bytes];
      for (const [at, removed, added] of edits) copy.splice(at, removed, ...(added === null ? [] : [added]));
      return Buffer.from(copy);
    });
}

test("splitting, shuffling, repeating and compressing the input change nothing", async () => {
  const forms = [
    fixed,
    noaaCsv,
    (rows) => gzipSync(fixed(rows)),
    async (rows) => gzipSync(await tar({ a: noaaCsv(rows) })),
  ];
  const cases = readings.chain((rows) =>
    fc.tuple(fc.constant(rows), fc.shuffledSubarray(rows, { minLength: rows.length }), fc.subarray(rows)),
  );
  const property = fc.asyncProperty(
    cases,
    fc.array(fc.nat(3), { minLength: 1, maxLength: 4 }),
    fc.integer({ min: 50, max: 3000 }),
    async ([rows, shuffled, repeats], chosen, partBytes) => {
      const all = [...shuffled, ...repeats];
      const files = await Promise.all(
        chosen.map(async (form, i) => [i, await forms[form](all.filter((_, at) => at % chosen.length === i))]),
      );
      const options = { inferStates: true, daily: true };
      const plain = await rank(LIST, file(fixed(rows)), options);
      const stirred = await rank(LIST, folder(Object.fromEntries(files)), { ...options, partBytes });
      expect(plain.rows.used).toBeGreaterThan(0);
      expect([stirred.ranking, stirred.daily, stirred.audit]).toEqual([plain.ranking, plain.daily, plain.audit]);
      expect(Object.values(stirred.rows).reduce((a, b) => a + b)).toBe(all.length);
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 40 });
});

test.each([2, 5])("%i threads give the bytes of one", async (threads) => {
  const run = async (count) =>
    outputsOf((await rankPaths(...FIXTURES, "--infer-states", "--daily", "--threads", String(count))).out);
  const one = await run(1);
  expect(one["ranking.csv"]).toMatch(/^50,/m);
  expect(await run(threads)).toEqual(one);
  // The calling thread finishes so small an input before a worker has started. Keep it idle, so that they do it all.
  const idle = vi
    .spyOn(LocalEngine.prototype, "join")
    .mockResolvedValue({ reports: [], items: [], drafted: new Map() });
  onTestFinished(() => idle.mockRestore());
  expect(await run(threads)).toEqual(one);
});

test("a file cut into parts keeps its line numbers, its change of header and its order of dates", async () => {
  const dayFirst = SAMPLE_READINGS.map(
    (r) => `${r.amount},${r.flag},${two(r.day)}/${two(r.month)}/2007,${r.usaf}${r.wban}`,
  );
  const path = file(`${noaaCsv(SAMPLE_READINGS)}oops\n${lines(["PRCP,PRCP_ATTRIBUTES,DATE,STATION", ...dayFirst])}`);
  const plain = file(`${fixed(SAMPLE_READINGS)}oops\n`);
  for (const input of [path, plain]) {
    const [whole, cut] = await Promise.all(
      [{}, { partBytes: 500, threads: 3 }].map((options) => rank(LIST, input, options)),
    );
    expect(whole.warnings).toEqual([expect.stringContaining(`line ${SAMPLE_READINGS.length + 2}:`)]);
    expect({ ...cut, runtimeSeconds: 0 }).toEqual({ ...whole, runtimeSeconds: 0 });
  }
});

const few = SAMPLE_READINGS.slice(30, 48);
const SAMPLES = {
  "fixed-width text": fixed(few),
  "CRLF text": fixed(few).replaceAll("\n", "\r\n"),
  "NOAA's CSV": noaaCsv(few),
  "a padded export": lines([
    "STN---,WBAN , YEARMODA,TEMP,PRCP  ,",
    ...few.map(
      (r) => `${r.usaf},${r.wban}, 2006${two(r.month)}${two(r.day)},35.2,${r.amount.padStart(5)}${r.flag || " "},`,
    ),
  ]),
  "tabs without quotes": noaaCsv(few).replaceAll('","', "\t").replaceAll('"', ""),
};

test.each(Object.entries(SAMPLES))("the byte scanner and the tolerant parser agree on damaged %s", async (_, text) => {
  const kernel = Kernel.create();
  const scan = async (bytes, fast) => {
    const create = vi.spyOn(Kernel, "create").mockReturnValue(fast);
    const scanner = recordingsKind.createScanner({ dataset: "gsod", groups: ["007001", "A00002"] });
    create.mockRestore();
    const report = await scanner.read({
      name: "a",
      head: bytes,
      chunks: chunksOf(bytes),
      start: 0,
      isWhole: true,
      dateOrder: "mdy",
    });
    return JSON.stringify([
      report,
      scanner
        .finish()
        .map((item) => ({ ...item, days: item.days?.join() }))
        .sort((a, b) => (a.station + a.year < b.station + b.year ? -1 : 1)),
    ]);
  };
  // The comparison means something only if the byte scanner takes most rows.
  const spy = vi.spyOn(Kernel.prototype, "read");
  await scan(Buffer.from(text), kernel);
  expect(spy.mock.results.reduce((sum, { value }) => sum + value, 0)).toBeGreaterThanOrEqual(few.length - 2);
  spy.mockRestore();

  let withDays = 0;
  const property = fc.asyncProperty(mutated(Buffer.from(text)), async (bytes) => {
    const parsed = await scan(bytes, undefined);
    expect(await scan(bytes, kernel)).toBe(parsed);
    if (JSON.parse(parsed)[1].some(({ days }) => days)) withDays++;
  });
  await fc.assert(property, { ...SEEDED, numRuns: 400 });
  // Two readers that refuse everything would agree too.
  expect(withDays).toBeGreaterThan(200);
});

test("damaged input gives a result or a clear error, never a crash", async () => {
  const recordings = file(fixed(few));
  const events =
    'when,lat,lon,note,n\n2018-04-03 10:00:00,38.5,-98.5,"a, b",1\n4/13/2018 2:00 PM,31,-99,"c\nd",2.5\n'.repeat(4);
  const targets = [
    [list(...SAMPLE_STATIONS), (path) => rank(path, recordings, { inferStates: true })],
    [noaaCsv(few), (path) => rank(LIST, path)],
    [await tar({ "a.gz": gzipSync(fixed(few)), b: noaaCsv(few) }), (path) => rank(LIST, path)],
    ["usaf,wban,state\n700003,99999,KS\n7001,3071,GULF\n", (path) => rank(LIST, recordings, { overrides: path })],
    [
      events,
      (path) =>
        aggregate(path, { time: 0, lat: 1, lon: 2, regions: "states", values: [{ function: "mean", column: 4 }] }),
    ],
    [
      '{"type":"Feature","properties":{"name":"a"},"geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}}',
      (path) => rank(LIST, recordings, { boundaries: path, inferStates: true }),
    ],
  ];
  for (const [content, run] of targets) {
    expect((await run(file(content))).rowsRead).toBeGreaterThan(0);
    let results = 0;
    // Few files survive heavy damage, so half get a single edit.
    const damaged = fc.oneof(mutated(Buffer.from(content)), mutated(Buffer.from(content), 1));
    const property = fc.asyncProperty(damaged, async (bytes) => {
      const outcome = await run(file(bytes)).catch((error) => error);
      if (outcome instanceof Error) return void expect(outcome).toBeInstanceOf(RainrankError);
      expect(Object.values(outcome.rows).reduce((a, b) => a + b)).toBe(outcome.rowsRead);
      if (outcome.rowsRead > 0) results++;
    });
    await fc.assert(property, { ...SEEDED, numRuns: 80 });
    expect(results, "damaged files that still gave a result").toBeGreaterThan(2);
  }
});
