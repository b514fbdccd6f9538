import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../scripts/chromium.js";
import { fixed, list, reading, station, wholeYear } from "../support/data.js";
import { byYear, ghcnYear } from "../support/ghcn.js";
import { box, feature, geoJson } from "../support/regions.js";
import { cli, FIXTURES, file, folder, rankFiles, rankPaths } from "../support/run.js";

const HOSTILE = `</script><img src=x onerror=alert(1)> & 'co'`;

let browser = null;
let report = "";
let fourYears = "";
let counties = null;
let gaugeGrid = [];

beforeAll(async () => {
  browser = await launchChromium();
  const locations = folder({
    a: readFileSync(join(FIXTURES[0], "WeatherStationLocations.csv")),
    b: list(station("800001", "", { name: HOSTILE, lat: 44, lon: -110 })),
  });
  report = (await rankPaths(locations, FIXTURES[1], "--infer-states", "--html")).out;
  const states = ["TX", "KS", "OK", "NE", "IA", "MO", "AR", "LA", "CO", "NM", "UT", "WY"];
  const rain =
    (i, year) =>
    ({ month }) =>
      `${(0.2 + (i % 5) / 4 + (i * month) / 300 + ((month * year * (i + 3)) % 7) / 40).toFixed(2)}G`;
  const recordings = states.flatMap((_, i) =>
    [2006, 2007, 2008, 2009].map((year) => wholeYear(`7000${10 + i}`, year, rain(i, year))),
  );
  fourYears = (
    await rankFiles(list(...states.map((state, i) => station(`7000${10 + i}`, state))), fixed(...recordings), "--html")
  ).out;
  // Synthetic gauges every two degrees over the middle of the country, in Illinois, and at Las Cruces and El Centro.
  const places = [
    ...[35, 37, 39].flatMap((lat) => [-99, -97, -95, -93].map((lon) => ({ lat, lon }))),
    ...[
      { lat: 41.8, lon: -87.8 },
      { lat: 32.3, lon: -106.8 },
      { lat: 32.8, lon: -115.5 },
    ],
  ];
  gaugeGrid = [
    list(...places.map((place, i) => station(`7001${10 + i}`, "KS", place))),
    fixed(
      ...places.flatMap((_, i) => [2006, 2007, 2008].map((year) => wholeYear(`7001${10 + i}`, year, rain(i, year)))),
    ),
  ];
  counties = await rankFiles(...gaugeGrid, "--regions", "counties", "--html", "--yearly");
}, 120_000);

afterAll(() => browser?.close());

/** Opens a report, and fails the test on any console message, error, dialog or request. */
async function open(options = {}, out = report) {
  const page = await browser.newPage(options);
  const url = pathToFileURL(join(out, "report.html")).href;
  const problems = [];
  page.on("console", (message) => problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("dialog", (dialog) => problems.push(dialog.message()));
  page.on("request", (request) => request.url() !== url && problems.push(request.url()));
  await page.goto(url);
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  return page;
}

const column = (page, table, index) => page.locator(`${table} tbody tr:visible > :nth-child(${index})`).allInnerTexts();

test("the answer, the map and the ranking are there even without scripts", async () => {
  const page = await open({ javaScriptEnabled: false });
  const states = await column(page, "#ranking", 2);
  expect(states).toHaveLength(53);
  expect(await page.innerText(".answer")).toContain(`In 2006-2009, ${states[0]} had the smallest difference`);
  expect(await page.innerText("header")).toMatch(/not the climate.*without a gauge/s);
  for (const code of ["AK", "HI", "PR", "TX"])
    expect(await page.isVisible(`#state-map [data-state=${code}]`)).toBe(true);
  expect(await page.locator("#moves path").count()).toBeGreaterThan(40);
});

test("the ranking sorts by keyboard, both ways, with empty values last", async () => {
  const page = await open();
  await page.locator("#ranking").getByRole("button", { name: "Seasonality" }).focus();
  for (const sign of [1, -1]) {
    await page.keyboard.press("Enter");
    const values = await column(page, "#ranking", 8);
    expect(values.slice(50)).toEqual(["", "", ""]);
    expect(values.slice(0, 50)).toEqual(values.slice(0, 50).sort((a, b) => sign * (a - b)));
  }
});

test("the audit is searchable, and a name stays text", async () => {
  const page = await open();
  await page.fill("#search", "ocean buoy");
  expect((await column(page, "#audit", 2)).sort()).toEqual(["ATLANTIC", "PACIFIC"]);
  await page.fill("#search", "wi");
  expect(await column(page, "#audit", 2)).toEqual(["WI"]);
  await page.fill("#search", "script");
  expect((await column(page, "#audit", 1))[0]).toContain(HOSTILE);
  expect(await page.locator("img").count()).toBe(0);
});

test("the map zooms, links a neighbour, and gives the reason on hover and on focus", async () => {
  const page = await open();
  await page.hover('.station[aria-label*="GULF PLATFORM"]');
  expect(await page.innerText("#reason")).toContain("In the Gulf of Mexico");
  await page.focus('.station[aria-label*="PACIFIC BUOY"]');
  await page.keyboard.press("ArrowRight");
  expect(await page.innerText("#reason")).toContain("the nearest trusted station is SYNTHETIC MONTEREY HARBOR");
  const linkHeight = () =>
    page
      .locator(".links path")
      .first()
      .evaluate((link) => link.getBoundingClientRect().height);
  const before = await linkHeight();
  await page.click("[data-zoom=in]");
  expect((await linkHeight()) / before).toBeCloseTo(2, 1);
});

test("choosing a state in the table or on the map shows its years and stations", async () => {
  const page = await open({}, fourYears);
  expect(await page.innerText("header")).toContain("could be first");
  await page.click("[data-choose=TX]");
  expect([await page.innerText("#detail h2"), await page.locator("#detail .year").count()]).toEqual(["Texas", 4]);
  expect(await page.innerText("#detail ol")).toContain("STATION 700010");
  await page.click("#state-map path[data-state=KS]");
  expect(await page.innerText("#detail h2")).toBe("Kansas");
});

test("each measure colours the map in classes that are all in use", async () => {
  const page = await open({}, fourYears);
  const colourings = [];
  for (const name of ["Long run", "Seasonality", "Difference"]) {
    await page.getByRole("radio", { name }).check();
    const fills = await page
      .locator("#state-map path[data-fills]")
      .evaluateAll((paths) => paths.map((path) => getComputedStyle(path).fill));
    expect(Math.max(...fills.map((fill) => fills.filter((other) => other === fill).length))).toBeLessThan(
      fills.length / 3,
    );
    colourings.push(fills.join());
  }
  expect(colourings[1]).not.toBe(colourings[2]);
  expect(await page.locator("[data-legend]:visible").innerText()).toContain("Wettest month minus driest");
});

test("regions abroad fill their own map", async () => {
  const regions = file(
    geoJson(feature({ name: HOSTILE }, box(170, -45, 180, -35)), feature({ name: "East" }, box(-180, -45, -175, -35))),
  );
  const recordings = fixed(reading("700001", "2006-01-01", "0.10G"), reading("700001", "2006-02-01", "0.20G"));
  const { out } = await rankFiles(
    list(station("700001", "", { country: "NZ", lat: -40, lon: 175 })),
    recordings,
    "--regions",
    regions,
    "--html",
  );
  const page = await open({}, out);
  const { width, height } = await page
    .locator("#state-map path[data-fills]")
    .evaluate((path) => ({ width: path.getBBox().width, height: path.getBBox().height }));
  expect([width > 1500, height > 2200, await page.innerText("#detail h2")]).toEqual([true, true, HOSTILE]);
});

test("it fits a phone, and in print nothing is cut off", async () => {
  const page = await open({ viewport: { width: 360, height: 740 } });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await page.locator(".more-columns.needed").first().waitFor();
  await page.setViewportSize({ width: 720, height: 1000 });
  await page.emulateMedia({ media: "print" });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(720);
});

test("a run with nothing to rank and no audit still makes a sound page", async () => {
  const { out } = await rankFiles(
    list(station("700001", "KS")),
    fixed(reading("700001", "2006-01-01", "0.00I")),
    "--html",
  );
  const page = await open({}, out);
  expect(await page.innerText(".answer")).toContain("No state can be ranked");
  expect(await page.locator("main").innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
});

async function find(page, text) {
  await page.fill("#find", text);
  return page.locator("#found li").evaluateAll((options) => options.map((option) => option.firstChild.textContent));
}

test("a county is found by its name, whatever the case, accents and punctuation", async () => {
  const page = await open({}, counties.out);
  expect(await find(page, "imperial")).toEqual(["Imperial, CA"]);
  for (const text of ["Cook, IL", "cook il", "Cook County, Illinois", "17031"])
    expect((await find(page, text))[0]).toBe("Cook, IL");
  for (const text of ["DONA ANA", "do\u00f1a"]) expect((await find(page, text))[0]).toBe("Do\u00f1a Ana, NM");
  expect(await find(page, "obrien")).toEqual(["O'Brien, IA"]);
  expect([await find(page, "zzz"), await page.innerText(".results")]).toEqual([[], "No name matches."]);
});

test("the keyboard chooses a county, which is marked on the map and shows the numbers of yearly.csv", async () => {
  const page = await open({}, counties.out);
  expect((await find(page, "cook")).slice(0, 3)).toEqual(["Cook, GA", "Cook, IL", "Cook, MN"]);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  expect([await page.innerText("#detail h2"), await page.locator("#detail .year").count()]).toEqual(["Cook, IL", 3]);
  expect(await page.innerText("#detail p")).toMatch(/Estimated from \d+ gauges?, the nearest \d+ km away on average/);
  expect(await page.getAttribute("#chosen .outline", "d")).toBe(await page.getAttribute('[data-state="17031"]', "d"));
  await page.selectOption("#detail select", "2007");
  const written = counties.csv("yearly.csv").filter(({ state, year }) => state === "17031" && year === "2007");
  const shown = await page.locator("#detail dd").allInnerTexts();
  expect(written).toHaveLength(12);
  for (const [i, { average }] of written.entries()) expect(Math.abs(shown[i] - average)).toBeLessThan(0.00051);

  await find(page, "honolulu");
  await page.click("#found li");
  expect([await page.innerText("#detail h2"), await page.isVisible("#detail svg")]).toEqual(["Honolulu, HI", false]);
});

test("without scripts every county is on the map, and the table has the two ends of the ranking", async () => {
  const page = await open({ javaScriptEnabled: false }, counties.out);
  const ranked = counties.csv("ranking.csv").filter(({ rank }) => rank);
  const names = await page.locator("#ranking tbody button").allInnerTexts();
  expect([names.length, names[0], names[49]]).toEqual([50, ranked[0].name, ranked.at(-1).name]);
  expect(await page.locator("#state-map path[data-fills]").count()).toBe(ranked.length);
  expect(await page.locator("#state-map path[data-state]").count()).toBeGreaterThan(3200);
  expect(await page.innerText("#validation")).toContain(counties.summary().validation.monthError.toFixed(3));
  expect(await page.isVisible("#find")).toBe(false);
  expect(await page.innerText("main")).not.toMatch(/NaN|undefined|Infinity|countys/);
});

test("on a phone the county page fits, a tap on a match shows its chart, and the map zooms to it", async () => {
  const page = await open({ viewport: { width: 390, height: 740 }, hasTouch: true, isMobile: true }, counties.out);
  await find(page, "imperial");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await page.tap("#found li");
  const chart = await page.locator("#detail svg").boundingBox();
  expect([await page.innerText("#detail h2"), chart.y > 0, chart.y + chart.height <= 740]).toEqual([
    "Imperial, CA",
    true,
    true,
  ]);
  const county = page.locator('[data-state="06025"]');
  const before = await county.boundingBox();
  for (let i = 0; i < 2; i++) await page.getByRole("button", { name: "Zoom in" }).tap();
  const after = await county.boundingBox();
  expect([Math.round(after.width / before.width), after.x > 0, after.x < 390]).toEqual([4, true, true]);
});

test("points are named dots on land, even when there is only one", async () => {
  const towns = ["Wichita,37.69,-97.34", "Tulsa,36.15,-95.99", "Springfield,37.21,-93.29"];
  for (const rows of [towns, towns.slice(0, 1)]) {
    const regions = file(["name,lat,lon", ...rows].join("\n"));
    const page = await open({}, (await rankFiles(...gaugeGrid, "--regions", regions, "--html")).out);
    const map = await page.locator("#state-map").boundingBox();
    const dot = await page.locator("#state-map [data-state=Wichita]").boundingBox();
    expect([dot.width > 10, dot.x > map.x, dot.y > map.y, dot.y < map.y + map.height]).toEqual([
      true,
      true,
      true,
      true,
    ]);
    expect(await page.locator(".site-name").count()).toBe(rows.length);
    expect(await page.getAttribute(".land:not(.abroad)", "d")).toMatch(/^M/);
    await page.click("#state-map [data-state=Wichita]");
    expect(await page.innerText("#detail h2")).toBe("Wichita");
  }
});

test("the page of correlate draws a pair three ways, and fits a phone", async () => {
  const days = Array.from(
    { length: 60 },
    (_, i) => `${new Date(Date.UTC(2020, 0, i + 1)).toISOString().slice(0, 10)},${(i * i) % 11}`,
  );
  const [series, out] = [file([`date,${HOSTILE}`, ...days].join("\n")), folder()];
  await cli(["correlate", series, series, "--out", join(out, "report.csv"), "--html"]);
  const page = await open({ viewport: { width: 360, height: 740 } }, out);
  expect(await page.innerText(".answer")).toContain(`${HOSTILE} rise and fall together`);
  expect([
    await page.locator(".chart").count(),
    await page.evaluate(() => document.documentElement.scrollWidth),
  ]).toEqual([3, 360]);
  expect(await page.locator("main").innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
});

test("stations without a position get a page without a map, on which each can be chosen", async () => {
  const gauge = (id, tenths) => ghcnYear(id, 2021, ({ month, day }) => (day % 3 === 0 ? tenths + month : 0));
  const rain = file(byYear([...gauge("USC00140001", 40), ...gauge("USC00140002", 90)]));
  const page = await open({}, (await rankPaths(rain, rain, "--regions", "stations", "--html")).out);
  expect(await page.locator("#state-map").count()).toBe(0);
  await page.click("[data-choose=USC00140002]");
  expect(await page.innerText("#detail h2")).toBe("USC00140002");
  expect(await page.locator("main").innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
});
