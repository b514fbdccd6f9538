import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { fetchData } from "../../src/jobs/fetch.js";
import { list, noaaCsv, SAMPLE_READINGS, SAMPLE_STATIONS, tar } from "../support/data.js";
import { byYear, dly, ghcnRow, ghcnYear } from "../support/ghcn.js";
import { cli, folder, rankPaths } from "../support/run.js";

const LIST_PATH = "/pub/data/noaa/isd-history.csv";
const YEAR_PATH = "/data/global-summary-of-the-day/archive/2006.tar.gz";
const ARCHIVE = gzipSync(await tar({ "a.csv": noaaCsv(SAMPLE_READINGS) }));
const FILES = { [LIST_PATH]: Buffer.from(list(...SAMPLE_STATIONS)), [YEAR_PATH]: ARCHIVE, "/moved": ARCHIVE };

const THIS_YEAR = new Date().getUTCFullYear();
const ghcnRain = (year) => ghcnYear("USC00140001", year, ({ month }) => month);
Object.assign(FILES, {
  "/ghcnd-stations.txt": Buffer.from(`${ghcnRow("USC00140001", "KS")}\n`),
  "/pub/data/ghcn/daily/by_year/2006.csv.gz": gzipSync(byYear(ghcnRain(2006))),
  [`/csv.gz/by_year/${THIS_YEAR}.csv.gz`]: gzipSync(byYear(ghcnRain(THIS_YEAR))),
  "/pub/data/ghcn/daily/ghcnd_hcn.tar.gz": gzipSync(await tar({ "a.dly": dly(ghcnRain(2006)) })),
});

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (/proxy/i.test(name)) vi.stubEnv(name, "");
});

/** A stand-in for NOAA on loopback. Each of `mishaps` answers one request for `path`. */
async function serveFor(path, mishaps) {
  const requests = [];
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    requests.push({ url: request.url, ...request.headers });
    if (pathname === path && mishaps.length > 0) return mishaps.shift()(response);
    const body = FILES[pathname];
    if (!body) return response.writeHead(404).end("<html>Not found</html>");
    const from = request.headers["if-range"] === '"new"' ? Number(/\d+/.exec(request.headers.range)) : 0;
    const range = from > 0 ? { "content-range": `bytes ${from}-${body.length - 1}/${body.length}` } : {};
    response.writeHead(from > 0 ? 206 : 200, { etag: '"new"', ...range }).end(body.subarray(from));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { baseUrl: `http://127.0.0.1:${server.address().port}`, requests, server };
}

const serve = (...mishaps) => serveFor(YEAR_PATH, mishaps);
const dropAfter =
  (bytes, etag = '"new"', body = ARCHIVE) =>
  (response) =>
    response
      .writeHead(200, { etag, "content-length": body.length })
      .write(body.subarray(0, bytes), () => setTimeout(() => response.destroy(), 50));
const unavailable = (response) => response.writeHead(503).end();
const webPage = (response) => response.end("<!DOCTYPE html><html>Down for maintenance</html>");
const hasty = (baseUrl, more = {}) => ({ baseUrl, backoffMs: 1, attempts: 3, ...more });
const archiveIn = (into) => join(into, "recordings/2006.tar.gz");

test("two commands lead from nothing to a ranking, and a second fetch downloads nothing", async () => {
  const [{ baseUrl, requests }, into] = [await serve(), folder()];
  const { stdout } = await cli(["fetch", "2006", into, "--base-url", `${baseUrl}/`]);
  expect(stdout).toBe(`rainrank ${into} out --infer-states --html\n`);
  expect(readdirSync(into)).toEqual(["locations", "recordings"]);
  expect((await rankPaths(join(into, "locations"), join(into, "recordings"))).csv("ranking.csv")).toHaveLength(2);
  expect((await cli(["fetch", "2006", into, "--base-url", baseUrl])).stderr).toContain("Already have");
  expect(requests.map(({ url }) => url)).toEqual([LIST_PATH, YEAR_PATH]);

  writeFileSync(archiveIn(into), ARCHIVE.subarray(0, 100));
  await fetchData([2006], into, { baseUrl });
  expect(readFileSync(archiveIn(into))).toEqual(ARCHIVE);
});

test.each([
  ["a dropped connection", [dropAfter(300)], "bytes=300-"],
  ["a file that changed in between", [dropAfter(300, '"old"', Buffer.alloc(900, 1))], "bytes=300-"],
  ["503 twice", [unavailable, unavailable], undefined],
  ["an HTML page once", [webPage], undefined],
  ["a corrupt archive once", [(response) => response.end(ARCHIVE.subarray(0, -9))], undefined],
  ["a redirect", [(response) => response.writeHead(302, { location: "/moved" }).end()], undefined],
])("the file arrives whole after %s", async (_, mishaps, range) => {
  const [{ baseUrl, requests }, into] = [await serve(...mishaps), folder()];
  await fetchData([2006], into, hasty(baseUrl));
  expect(readFileSync(archiveIn(into))).toEqual(ARCHIVE);
  expect(requests.at(-1).range).toBe(range);
});

test.each([
  ["503", unavailable, {}, /503 Service Unavailable, in 3 attempts/],
  ["an HTML page", webPage, {}, /HTML page instead of the data/],
  ["silence", () => {}, { timeoutMs: 300 }, /timed out/],
])("lasting %s fails, with growing pauses and no file", async (_, mishap, more, message) => {
  const [{ baseUrl }, into, onRetry] = [await serve(mishap, mishap, mishap), folder(), vi.fn()];
  await expect(fetchData([2006], into, hasty(baseUrl, { ...more, onRetry }))).rejects.toThrow(message);
  expect(onRetry.mock.calls.slice(-2).map(([text]) => /in (\S+) s\.$/.exec(text)[1])).toEqual(["0.001", "0.002"]);
  expect(existsSync(archiveIn(into))).toBe(false);
});

test("a later run resumes what an earlier one left", async () => {
  const [{ baseUrl, requests }, into] = [await serve(dropAfter(200)), folder()];
  await expect(fetchData([2006], into, hasty(baseUrl, { attempts: 1 }))).rejects.toThrow("the connection was dropped");
  await fetchData([2006], into, hasty(baseUrl));
  expect([requests.at(-1).range, readFileSync(archiveIn(into))]).toEqual(["bytes=200-", ARCHIVE]);
});

test("404 is not retried, and a year outside GSOD is not asked for", async () => {
  const { baseUrl, requests } = await serve();
  expect(await cli(["fetch", "2026", folder(), "--base-url", baseUrl])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("1929 to August 2025"),
  });
  expect(await cli(["fetch", "2007", folder(), "--base-url", baseUrl])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/2007.tar.gz: the server answered 404/),
  });
  expect(requests).toHaveLength(2);
});

test("HTTP_PROXY and NO_PROXY are honoured", async () => {
  const [origin, proxy] = [await serve(), await serve()];
  vi.stubEnv("HTTP_PROXY", proxy.baseUrl);
  await fetchData([2006], folder(), hasty(origin.baseUrl));
  expect([origin.requests.length, proxy.requests[1].url]).toEqual([0, origin.baseUrl + YEAR_PATH]);
  vi.stubEnv("NO_PROXY", "127.0.0.1");
  await fetchData([2006], folder(), hasty(origin.baseUrl));
  expect([origin.requests.length, proxy.requests.length]).toEqual([2, 2]);
});

const LIST = FILES[LIST_PATH];
const ROWS_END = LIST.lastIndexOf("\n", -3) + 1;
const part =
  (from, to, etag = '"new"', body = LIST) =>
  (response) =>
    response
      .writeHead(206, { etag, "content-range": `bytes ${from}-${to - 1}/${body.length}` })
      .end(body.subarray(from, to));
const unmeasured = (end) => (response) =>
  response.socket.end(Buffer.concat([Buffer.from("HTTP/1.1 200 OK\r\n\r\n"), LIST.subarray(0, end)]));
const OLD_LIST = Buffer.from(LIST.toString().replace("007001", "007009"));
const restOrAll = (response) =>
  response.req.headers.range ? part(ROWS_END, LIST.length)(response) : response.end(LIST);

test.each([
  ["a 206 with part of the rest", [dropAfter(20, '"new"', LIST), part(20, ROWS_END)]],
  ["a cut reply without a length", [unmeasured(ROWS_END)]],
  ["the same cut within a line twice", [unmeasured(-3), unmeasured(-3)]],
  ["whole replies without a length", Array(6).fill(unmeasured(LIST.length))],
  ["a change without a validator", [dropAfter(ROWS_END, "", OLD_LIST), restOrAll]],
  ["a change on a server that ignores If-Range", [dropAfter(ROWS_END, '"old"', OLD_LIST), restOrAll]],
])("the station list arrives whole after %s", async (_, mishaps) => {
  const [{ baseUrl }, into] = [await serveFor(LIST_PATH, [...mishaps]), folder()];
  await fetchData([], into, hasty(baseUrl));
  expect(readFileSync(join(into, "locations/isd-history.csv"), "utf8")).toBe(LIST.toString());
});

test("Retry-After may be a date", async () => {
  const later = new Date(Date.now() + 3_600_000).toUTCString();
  const { baseUrl } = await serve((response) => response.writeHead(503, { "retry-after": later }).end());
  const onRetry = (message) => {
    throw new Error(message);
  };
  await expect(fetchData([2006], folder(), hasty(baseUrl, { onRetry }))).rejects.toThrow("again in 60 s");
});

test("a proxy without a scheme is spoken to in http, and a SOCKS proxy is refused at once", async () => {
  const [{ baseUrl, server }, onRetry] = [await serve(), vi.fn()];
  const [host, secure] = [new URL(baseUrl).host, baseUrl.replace("http", "https")];
  server.on("connect", (_, socket) => socket.end("HTTP/1.1 403 Tunnel refused\r\n\r\n"));
  vi.stubEnv("HTTPS_PROXY", host);
  await expect(fetchData([], folder(), hasty(secure))).rejects.toThrow("403 Tunnel refused");
  vi.stubEnv("HTTPS_PROXY", `socks5://${host}`);
  await expect(fetchData([], folder(), hasty(secure, { onRetry }))).rejects.toThrow("SOCKS proxy");
  expect(onRetry).not.toHaveBeenCalled();
});

test("an untrusted certificate is explained and not retried", async () => {
  const pem = readFileSync(new URL("../support/self-signed.pem", import.meta.url));
  const [server, onRetry] = [createSecureServer({ key: pem, cert: pem }), vi.fn()];
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const options = hasty(`https://127.0.0.1:${server.address().port}`, { onRetry });
  await expect(fetchData([], folder(), options)).rejects.toThrow(/not trusted.*NODE_EXTRA_CA_CERTS/);
  expect(onRetry).not.toHaveBeenCalled();
});

test("GHCN years come from the next address after a web page, and only the list and the current year are asked for again", async () => {
  const [{ baseUrl, requests }, into] = [await serveFor("/csv.gz/by_year/2006.csv.gz", [webPage]), folder()];
  const args = ["fetch", `2006,${THIS_YEAR}`, into, "--dataset", "ghcn", "--base-url", baseUrl];
  expect((await cli(args)).stderr).toMatch(/^Fetching 2 years: about 332 MB.*HTML page.*next address/s);
  expect((await rankPaths(join(into, "locations"), join(into, "recordings"))).summary().years).toEqual([
    2006,
    THIS_YEAR,
  ]);
  requests.length = 0;
  await cli(args);
  expect(requests.map(({ url }) => url)).toEqual(["/ghcnd-stations.txt", `/csv.gz/by_year/${THIS_YEAR}.csv.gz`]);
  expect((await cli(["fetch", "2006", into, "--base-url", baseUrl])).stderr).toContain("already holds GHCN-Daily");
});

test("the last error names each address and its answer", async () => {
  const { baseUrl } = await serveFor("/csv.gz/by_year/2007.csv.gz", [webPage]);
  await expect(fetchData([2007], folder(), hasty(baseUrl, { dataset: "ghcn" }))).rejects.toThrow(
    /csv\.gz\/by_year\/2007\.csv\.gz: .*HTML page.*daily\/by_year\/2007\.csv\.gz: .*404/,
  );
});

test("the HCN is one archive, so the next command names the years", async () => {
  const { baseUrl } = await serve();
  const fetch = (years, ...flags) => cli(["fetch", years, folder(), "--base-url", baseUrl, ...flags]);
  expect((await fetch("1991-2020", "--dataset", "hcn")).stdout).toContain(" out --years 1991-2020 --html");
  expect((await fetch("2026")).stderr).toContain("--dataset ghcn");
});

test("a file that changed on the server gets as many attempts as it needs", async () => {
  const pieces = [10, 20, 30, 40].map((from) => part(from, from + 10, '"new"', ARCHIVE));
  const old = part(0, 5000, '"old"', Buffer.alloc(9000, 1));
  const [{ baseUrl }, into] = [await serve(old, dropAfter(10), ...pieces), folder()];
  await fetchData([2006], into, hasty(baseUrl, { attempts: 2 }));
  expect(readFileSync(archiveIn(into))).toEqual(ARCHIVE);
});

test("a file that changes with every attempt is given up", async () => {
  const { baseUrl } = await serve(...Array.from({ length: 9 }, (_, i) => dropAfter(10, `"${i}"`)));
  await expect(fetchData([2006], folder(), hasty(baseUrl, { attempts: 2 }))).rejects.toThrow("in 2 attempts");
});

test("two fetches into one folder take turns", async () => {
  const [{ baseUrl, requests }, into] = [await serve(), folder()];
  await Promise.all([1, 2].map(() => fetchData([2006], into, hasty(baseUrl))));
  expect([requests.length, readFileSync(archiveIn(into))]).toEqual([2, ARCHIVE]);
});

describe("a password", () => {
  const login = (address, secret = "ann:s3cret") => address.replace("//", `//${secret}@`);

  test.each(["ann:s3cret", "ann:p@s3cret", "ann:a%2Fs3cret", "s3cret"])(
    "in %s is sent, and no more",
    async (secret) => {
      const [{ baseUrl, requests }, into] = [await serveFor("/csv.gz/by_year/2007.csv.gz", [unavailable]), folder()];
      const messages = [];
      const say = (text) => messages.push(text);
      const options = hasty(login(baseUrl, secret), { dataset: "ghcn", onRetry: say, onNextAddress: say });
      await fetchData([2007], into, options).catch((error) => say(error.stack));
      const stored = readdirSync(into, { recursive: true })
        .map((name) => join(into, name))
        .filter((path) => statSync(path).isFile());
      expect([messages.length, stored.length]).toEqual([3, 2]);
      expect([...messages, ...stored.map((path) => readFileSync(path))].join()).not.toContain("s3cret");
      expect(atob(requests[0].authorization.slice("Basic ".length))).toContain(decodeURIComponent(secret));
    },
  );

  test.each([
    ["a mistyped flag", (url) => ["2006", folder(), "--base-url", url, `--baseurl=${login(url)}`]],
    ["the place of the years", (url) => [login(url), folder(), "--base-url", url]],
    ["an address with a bare %", (url) => ["2006", folder(), "--base-url", login(url, "ann:%s3cret")]],
    ["an address with a bare /", (url) => ["2006", folder(), "--base-url", login(url, "ann:s3cret/")]],
  ])("in %s is not repeated", async (_, args) => {
    const { status, stderr } = await cli(["fetch", ...args((await serve()).baseUrl)]);
    expect([status, stderr]).toEqual([2, expect.not.stringContaining("s3cret")]);
  });

  test.each(["http", "socks5", "ftp"])("of a %s proxy is not shown", async (scheme) => {
    const { baseUrl } = await serve();
    vi.stubEnv("HTTP_PROXY", login(baseUrl).replace("http", scheme));
    const { status, stderr } = await cli(["fetch", "2007", folder(), "--base-url", baseUrl]);
    expect([status, stderr]).toEqual([1, expect.not.stringContaining("s3cret")]);
  });
});

describe("a GHCN year that was saved on 1 January", () => {
  const PATH = "/csv.gz/by_year/2006.csv.gz";
  const [EARLY, LATE] = [ghcnRain(2006).slice(0, 300), ghcnRain(2006)].map((days) => gzipSync(byYear(days)));
  const [DECEMBER, MARCH] = ["Sun, 31 Dec 2006 12:00:00 GMT", "Thu, 01 Mar 2007 12:00:00 GMT"];
  const sends = (body, headers) => (response) =>
    response.writeHead(200, { ...headers, "content-length": body.length }).end(body);
  const notModified = (response) => response.writeHead(304).end();

  async function saved(headers, ...answers) {
    const [server, into] = [await serveFor(PATH, [sends(EARLY, headers), ...answers]), folder()];
    const path = join(into, "recordings/2006.csv.gz");
    const fetch = () => cli(["fetch", "2006", into, "--dataset", "ghcn", "--base-url", server.baseUrl]);
    await fetch();
    utimesSync(path, new Date("2007-01-01T09:00Z"), new Date("2007-01-01T09:00Z"));
    return { ...server, into, path, fetch };
  }

  test.each([
    [{ etag: '"a"' }, { "if-none-match": '"a"' }],
    [{ etag: 'W/"a"' }, { "if-none-match": 'W/"a"' }],
    [{ "last-modified": DECEMBER }, { "if-modified-since": DECEMBER }],
  ])("with %j is kept until the server has another, which is final", async (headers, condition) => {
    const answers = [notModified, sends(EARLY, headers), sends(LATE, { etag: '"b"' })];
    const { fetch, path, requests } = await saved(headers, ...answers);
    for (const _ of ["a 304", "a server that ignores conditions"]) {
      expect((await fetch()).stderr).not.toMatch(/Downloaded|warning/);
      expect(requests.at(-1)).toMatchObject(condition);
    }
    await fetch();
    expect(readFileSync(path)).toEqual(LATE);
    await fetch();
    expect(requests).toHaveLength(5);
  });

  test.each([
    [EARLY, DECEMBER, "Already have"],
    [EARLY, MARCH, "Downloaded"],
    [LATE, DECEMBER, "Downloaded"],
  ])("by an earlier version is compared by size and date: example %#", async (body, date, outcome) => {
    const { fetch, into, path } = await saved({}, sends(body, { "last-modified": date }));
    rmSync(join(into, ".rainrank-downloads"), { recursive: true });
    expect((await fetch()).stderr).toContain(`${outcome} ${path}`);
  });

  test("is kept with a warning, and without retries, when the server is out of reach", async () => {
    const { fetch, server } = await saved({ etag: '"a"' });
    server.close();
    const { status, stderr } = await fetch();
    expect([status, stderr]).toEqual([0, expect.stringMatching(/warning: .*kept the copy of 2007-01-01/)]);
    expect(stderr).not.toContain("Trying again");
  });

  test("is kept, but the run fails, when a newer one comes only in part", async () => {
    const { baseUrl, into, path, server } = await saved({ etag: '"a"' }, (response) => {
      server.close();
      dropAfter(10, '"b"', LATE)(response);
    });
    await expect(fetchData([2006], into, hasty(baseUrl, { dataset: "ghcn" }))).rejects.toThrow("resumes where");
    expect(readFileSync(path)).toEqual(EARLY);
  });
});
