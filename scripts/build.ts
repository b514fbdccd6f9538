// Builds dist/: the bundles, the packed outlines, and the licences of what is bundled.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type BuildOptions, build } from "esbuild";
import { packRegions } from "../src/input/geography.js";
import { readRegions } from "../src/input/regions.js";
import { packagePath } from "../src/package-path.js";

const common = {
  absWorkingDir: packagePath("."),
  outdir: "dist",
  bundle: true,
  metafile: true,
  logLevel: "warning",
} satisfies BuildOptions;
const forNode = {
  ...common,
  platform: "node",
  target: "node20",
  format: "esm",
  // Bundled CommonJS packages call require for Node's own modules.
  banner: {
    js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
  },
} satisfies BuildOptions;

function licences(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(packagePath(`${folder}/package.json`), "utf8"));
    const file = readdirSync(packagePath(folder)).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(packagePath(`${folder}/${file}`), "utf8").trim() : ""}\n`;
  });
  return notices.join(`\n${"-".repeat(80)}\n\n`);
}

mkdirSync(packagePath("dist"), { recursive: true });
for (const name of readdirSync(packagePath("dist")))
  if (name !== "types") rmSync(packagePath(`dist/${name}`), { recursive: true });

const results = await Promise.all([
  // Split, so that the report, Spark, archives and downloads load only when they are asked for.
  ...[{ cli: "src/cli/main.ts" }, { index: "src/index.ts" }, { worker: "src/engines/local/worker.ts" }].map(
    (entryPoints) =>
      build({ ...forNode, entryPoints: entryPoints as unknown as Record<string, string>, splitting: true }),
  ),
  // One file, because Spark ships it to the executors.
  build({ ...forNode, entryPoints: { executor: "src/engines/spark/executor.ts" }, outExtension: { ".js": ".mjs" } }),
  build({
    ...common,
    entryPoints: { "report-client": "src/report/html/client.ts", "report-style": "src/report/html/style.css" },
    minify: true,
    target: "es2020",
  }),
]);

for (const name of ["us-states", "foreign-land"]) {
  const regions = await readRegions(packagePath(`data/${name}.geojson`), { candidates: ["state", "name"] });
  writeFileSync(packagePath(`dist/${name}.bin`), packRegions(regions));
}

// run.sh takes this file, which is written last, as the mark of a finished build.
const bundled = results.flatMap(({ metafile }) =>
  Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)),
);
writeFileSync(packagePath("dist/THIRD-PARTY-LICENSES.txt"), licences(bundled));
