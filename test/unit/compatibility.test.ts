// Everything that a release wrote or returned must still be there, with the same value. More may have been added.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../src/package-path.js";
import { OBSERVERS } from "../compatibility/observe.js";
import { folder } from "../support/run.js";

const releases = readdirSync(packagePath("test/compatibility")).filter((name) => name.endsWith(".jsonl"));

/** A line of ranking.txt must begin with the same cells. Its note may be reworded, and columns may be appended. */
function sameCells(line) {
  const cells = line.trim().split(/ {2,}/);
  const kept = cells.filter((cell) => cell !== "Note" && !/[a-z] [a-z]+ /.test(cell));
  return expect.stringMatching(`^ *${kept.map((cell) => cell.replaceAll(".", "\\.")).join(" {2,}")}( {2}|$)`);
}

const expectationsOf = (release) => (key, value) => {
  if (key === "ranking.txt") return value.map(sameCells);
  // These may be reworded, but must stay empty or filled.
  if (["note", "doubt", "found"].includes(key) && value) return expect.stringMatching(/\S/);
  // The p-values of the first release were wrong: they took a shared weekday or season for a link.
  if (release === "f9b2e5a.jsonl" && /^[pq](?:_v|V)alue$/.test(key) && value !== null)
    return expect.any(value.constructor);
  return value;
};

/** Releases share most uses, and each use runs once. */
const observed = new Map();

describe.each(releases)("%s", (release) => {
  const lines = readFileSync(packagePath(`test/compatibility/${release}`), "utf8")
    .trim()
    .split("\n");

  test.concurrent.each(lines.map((line) => JSON.parse(line, expectationsOf(release))))(
    "still holds for %s: %s",
    async (kind, name, recorded) => {
      const use = `${kind} ${name}`;
      if (!observed.has(use)) observed.set(use, OBSERVERS[kind](packagePath("."), name, folder()));
      expect(await observed.get(use)).toMatchObject(recorded);
    },
  );
});
