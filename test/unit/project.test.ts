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
  "datasets",
  "recordings",
  "geo",
  "stations",
  "input",
];

test("imports run one way", () => {
  const layerOf = (path) => (path.includes(sep) ? LAYERS.indexOf(path.split(sep)[0]) : LAYERS.length);
  const sources = readdirSync(packagePath("src"), { recursive: true }).filter(
    (path) => path.endsWith(".ts") && path !== "index.ts",
  );
  const upward = sources.flatMap((path) => {
    const imports = [
      ...readFileSync(packagePath(`src/${path}`), "utf8").matchAll(/(?:from |import\()"(\.[^"]+\.js)"/g),
    ];
    const targets = imports.map(([, target]) => relative(".", join(dirname(path), target)));
    return targets.filter((target) => layerOf(target) < layerOf(path)).map((target) => `${path} -> ${target}`);
  });
  expect(sources.length).toBeGreaterThan(100);
  expect(upward).toEqual([]);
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
