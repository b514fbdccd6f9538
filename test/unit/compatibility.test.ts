// Everything that a release wrote or returned must still be there, with the same value. More may have been added.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../src/package-path.js";
import { observeCall, observeCommand, observeFlags, prepareInputs } from "../compatibility/observe.js";
import { folder } from "../support/run.js";

const OBSERVERS = { command: observeCommand, call: observeCall, flags: observeFlags };
const releases = readdirSync(packagePath("test/compatibility")).filter((name) => name.endsWith(".jsonl"));

/** The p-values of the first release were wrong: they took a shared weekday or season for a link. Only their type holds. */
const withoutWrongResults = (release) => (key, value) =>
  release === "f9b2e5a.jsonl" && /^[pq](?:_v|V)alue$/.test(key) && value !== null
    ? expect.any(value.constructor)
    : value;

describe.each(releases)("%s", (release) => {
  const lines = readFileSync(packagePath(`test/compatibility/${release}`), "utf8")
    .trim()
    .split("\n");

  test.each(lines.map((line) => JSON.parse(line, withoutWrongResults(release))))(
    "still holds for %s: %s",
    async (kind, name, recorded) => {
      expect(await OBSERVERS[kind](packagePath("."), name, prepareInputs(folder()))).toMatchObject(recorded);
    },
  );
});
