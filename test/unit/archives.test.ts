import { randomBytes } from "node:crypto";
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { gzipSync as namedGzip, zipSync } from "fflate";
import { expect, test } from "vitest";
import { eachDocument, fileSource } from "../../src/input/documents.js";
import { readText } from "../../src/input/whole-files.js";
import { tar } from "../support/data.js";
import { folder } from "../support/run.js";

const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const zip = (name, text) => Buffer.from(zipSync({ [name]: Buffer.from(text) }));
const LARGE = randomBytes(900_000).toString("hex");
const ZEROS = Buffer.alloc(10_240);

function saved(bytes) {
  const path = join(folder(), "data");
  writeFileSync(path, bytes);
  return path;
}

async function read(bytes, options = {}) {
  let text = "";
  await eachDocument(fileSource({ path: saved(bytes), bytes: bytes.length }, options), async ({ chunks }) => {
    for await (const chunk of chunks) text += chunk;
  });
  return text;
}

test.each([
  ["small", "rain"],
  ["large", LARGE],
])("every member of a %s gzip is read, and only padding may follow", async (_, text) => {
  const [gzip, tgz] = [gzipSync(text), gzipSync(await tar({ a: text }))];
  const named = namedGzip(Buffer.from("!"), { filename: "a.csv" });
  for (const padding of ["", "\0", "\n", "\r\n", ZEROS]) {
    expect((await read(joined(gzip, padding, named, padding, gzip, padding))) === `${text}!${text}`).toBe(true);
  }
  expect((await read(joined(tgz, ZEROS, tgz, ZEROS))) === text + text).toBe(true);
  for (const rest of ["x", "1,2,3\n", joined(ZEROS, "1,2,3\n"), joined(ZEROS, gzip.subarray(0, -1))])
    await expect(read(joined(gzip, rest))).rejects.toThrow("truncated or corrupt");
});

test("a gzip is read wherever its members meet the pieces, and refused wherever it is cut", async () => {
  const gzip = gzipSync("rain");
  const bytes = joined(gzip, "\0", gzipSync(""), Buffer.alloc(65_480), gzip, "\n", gzip);
  for (const size of [7, 32, 65_536]) expect(await read(bytes, { buffer: Buffer.alloc(size) })).toBe("rainrainrain");
  for (let end = 2; end < gzip.length; end++) await expect(read(gzip.subarray(0, end))).rejects.toThrow("truncated");
});

test("a zip may have a root entry, any names and padding, but no second zip", async () => {
  const odd = zipSync({ "/": new Uint8Array(), "../a": Buffer.from("a"), "/b": Buffer.from("b") });
  expect(await read(joined(odd, ZEROS))).toBe("ab");
  expect(await read(gzipSync(joined(odd, "\n")))).toBe("ab");
  expect((await read(zip("a", LARGE))) === LARGE).toBe(true);
  await expect(read(joined(zip("a", "1"), zip("a", "2")))).rejects.toThrow("joined to another zip");
});

test.each([
  [9, "Deflate64"],
  [12, "bzip2"],
  [77, "zip method 77"],
])("zip method %i is named as %s", async (method, name) => {
  const bytes = zip("a", "rain");
  bytes.writeUInt16LE(method, bytes.indexOf("PK\x01\x02") + 10);
  await expect(read(bytes)).rejects.toThrow(`data: a is compressed with ${name}, which`);
});

test.each([1, 5, 9])("bzip2 of level %i is named", async (level) => {
  await expect(readText(saved(`BZh${level}1AY&SY`))).rejects.toThrow("bzip2 format");
});

test.each([new Error("enough"), new DOMException("late", "TimeoutError"), "stop"])(
  "an abort inside an archive keeps its reason: %s",
  async (reason) => {
    for (const bytes of [gzipSync(LARGE), await tar({ a: LARGE }), gzipSync(await tar({ a: LARGE }))]) {
      let reads = 0;
      const onRead = () => (++reads > 2 ? AbortSignal.abort(reason).throwIfAborted() : undefined);
      await expect(read(bytes, { onRead })).rejects.toBe(reason);
    }
  },
);

test("a plain file over the limit is refused before its content matters", async () => {
  const path = saved("%PDF-");
  truncateSync(path, 600 << 20);
  await expect(readText(path)).rejects.toThrow("over the limit");
});
