import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-path.js";
import { cli, FIXTURES, outputsOf, rankPaths } from "../support/run.js";

const LAYERS = [
  "cli",
  "report",
  "jobs",
  "output",
  "fetch",
  "engines",
  "ranking",
  "correlate",
  "enrich",
  "aggregate",
  "estimate",
  "gauges",
  "datasets",
  "recordings",
  "geo",
  "stations",
  "input",
];

const INPUT_LAYERS = ["table", "cells", "text", "time", "files"];

const SOURCES = readdirSync(packagePath("src"), { recursive: true }).filter((path) => path.endsWith(".ts"));

/** The source files that each one imports, for its types or otherwise. */
const IMPORTS = new Map(
  SOURCES.map((path) => {
    const found = readFileSync(packagePath(`src/${path}`), "utf8").matchAll(/(?:from |import\()"(\.[^"]+)\.js"/g);
    return [path, [...found].map(([, target]) => relative(".", join(dirname(path), `${target}.ts`)))];
  }),
);

function importsAgainst(layerOf) {
  return [...IMPORTS].flatMap(([path, targets]) =>
    targets.filter((target) => layerOf(target) < layerOf(path)).map((target) => `${path} -> ${target}`),
  );
}

test("imports run one way", () => {
  const layerOf = (path) => (path.includes(sep) ? LAYERS.indexOf(path.split(sep)[0]) : LAYERS.length);
  expect(SOURCES.length).toBeGreaterThan(100);
  expect(importsAgainst((path) => (path === "index.ts" ? -1 : layerOf(path)))).toEqual([]);
  const inInput = (path) => INPUT_LAYERS.findIndex((name) => path.startsWith(join("input", name) + sep));
  expect(importsAgainst((path) => (inInput(path) < 0 ? Number.NaN : inInput(path)))).toEqual([]);
});

test("no files import each other in a circle, not even for types", () => {
  const cleared = new Set();
  const circles = [];
  const visit = (path, trail) => {
    if (trail.includes(path)) circles.push([...trail.slice(trail.indexOf(path)), path].join(" -> "));
    else if (!cleared.has(path)) for (const target of IMPORTS.get(path) ?? []) visit(target, [...trail, path]);
    cleared.add(path);
  };
  for (const path of SOURCES) visit(path, []);
  expect(circles).toEqual([]);
});

test("no folder has over 20 files side by side", () => {
  const folders = [...new Set(SOURCES.map(dirname))];
  const filesIn = (folder) =>
    readdirSync(packagePath(`src/${folder}`), { withFileTypes: true }).filter((entry) => entry.isFile());
  expect(folders.filter((folder) => filesIn(folder).length > 20)).toEqual([]);
});

test("every output file and column is in the dictionary", async () => {
  const { out, summary } = await rankPaths(
    ...FIXTURES,
    "--infer-states",
    "--daily",
    "--yearly",
    "--html",
    "--method",
    "gauge",
  );
  const outputs = outputsOf(out);
  await cli(["correlate", join(out, "daily.csv"), join(out, "daily.csv"), "--out", join(out, "pairs.csv")]);
  const columns = Object.entries(outputsOf(out)).flatMap(([name, text]) =>
    name.endsWith(".csv") ? text.split("\n")[0].split(",") : [],
  );
  const names = [
    ...Object.keys(outputs),
    ...columns,
    ...[summary(), summary().rows, summary().stations].flatMap(Object.keys),
  ];
  const dictionary = readFileSync(packagePath("docs/outputs.md"), "utf8");
  expect(columns).toContain("q_value");
  expect(names.filter((name) => !dictionary.includes(`\`${name}\``))).toEqual([]);
});

test("outside GSOD's folder, at most six files name the parts of its ids", () => {
  const sources = readdirSync(packagePath("src"), { recursive: true }).filter((path) => /\.\w+$/.test(path));
  const naming = sources.filter((path) => /usaf|wban/i.test(readFileSync(packagePath(`src/${path}`), "utf8")));
  expect(naming.filter((path) => !path.includes("gsod")).length).toBeLessThanOrEqual(6);
});
