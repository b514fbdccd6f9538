import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { fetchData } from "../../src/jobs/fetch.js";
import { list, noaaCsv, SAMPLE_READINGS, SAMPLE_STATIONS, tar } from "../support/data.js";
import { cli, folder, rankPaths } from "../support/run.js";

const LIST_PATH = "/pub/data/noaa/isd-history.csv";
const YEAR_PATH = "/data/global-summary-of-the-day/archive/2006.tar.gz";
const ARCHIVE = gzipSync(await tar({ "a.csv": noaaCsv(SAMPLE_READINGS) }));
const FILES = { [LIST_PATH]: Buffer.from(list(...SAMPLE_STATIONS)), [YEAR_PATH]: ARCHIVE, "/moved": ARCHIVE };

beforeEach(() => {
  vi.unstubAllEnvs();
  for (const name of Object.keys(process.env)) if (/proxy/i.test(name)) vi.stubEnv(name, "");
});

/** A stand-in for NOAA on loopback. Each of `mishaps` answers one request for the year. */
async function serve(...mishaps) {
  const requests = [];
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    requests.push({ url: request.url, ...request.headers });
    if (pathname === YEAR_PATH && mishaps.length > 0) return mishaps.shift()(response);
    const body = FILES[pathname];
    if (!body) return response.writeHead(404).end("<html>Not found</html>");
    const from = request.headers["if-range"] === '"new"' ? Number(/\d+/.exec(request.headers.range)) : 0;
    const range = from > 0 ? { "content-range": `bytes ${from}-${body.length - 1}/${body.length}` } : {};
    response.writeHead(from > 0 ? 206 : 200, { etag: '"new"', ...range }).end(body.subarray(from));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { baseUrl: `http://127.0.0.1:${server.address().port}`, requests };
}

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
  expect(stdout).toBe(`rainrank ${into}/locations ${into}/recordings out --infer-states --html\n`);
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
