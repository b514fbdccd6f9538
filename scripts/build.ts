// Builds dist/: the bundles, the packed outlines, and the licences of what is bundled.

import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { type BuildOptions, build } from "esbuild";
import loadWabt from "wabt";
import { packRegions } from "../src/geo/bundled/packed.js";
import { readRegions } from "../src/geo/read-regions.js";
import { packagePath } from "../src/package-path.js";
import { loadRareLibrariesApart, RARE_LIBRARIES } from "./rare-libraries.js";
import { splitCommand } from "./split-command.js";

const common = {
  absWorkingDir: packagePath("."),
  bundle: true,
  metafile: true,
  logLevel: "warning",
} satisfies BuildOptions;
const forNode = {
  ...common,
  platform: "node",
  target: "node20",
  // The shapefile package brings 650 KB for a TextDecoder, which Node has.
  alias: { "text-encoding": "node:util" },
} satisfies BuildOptions;
const esm = {
  ...forNode,
  format: "esm",
  // Bundled CommonJS packages call require for Node's own modules.
  banner: {
    js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
  },
} satisfies BuildOptions;
const commonJs = {
  ...forNode,
  format: "cjs",
  define: { "import.meta.url": "__url" },
  banner: { js: '"use strict"; const __url = require("node:url").pathToFileURL(__filename);' },
} satisfies BuildOptions;

const apart = { plugins: [loadRareLibrariesApart], supported: { "dynamic-import": false } } satisfies BuildOptions;
// Node reads a smaller file sooner. The source map gives the names back.
const slim = { minify: true, lineLimit: 200, sourcemap: true, sourcesContent: false } satisfies BuildOptions;

/** Node 22 and later can keep compiled code between runs, but only of files that are loaded after it is asked to. */
const COMMAND = `#!/usr/bin/env node
require("node:module").enableCompileCache?.();
require("./command.cjs");
`;

/** proj4 comes with this package already bundled, so no list of inputs shows it. */
const INSIDE_PROJ4 = "node_modules/mgrs";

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

const kernel = (await loadWabt()).parseWat(
  "kernel.wat",
  readFileSync(packagePath("src/datasets/gsod/kernel.wat"), "utf8"),
  { simd: true },
);
kernel.validate();
const base64 = Buffer.from(kernel.toBinary({}).buffer).toString("base64");
writeFileSync(packagePath("dist/kernel.js"), `export const KERNEL_BASE64 = "${base64}";\n`);

// In each bundle, what is behind an import() is not run until it is asked for.
const results = await Promise.all([
  build({ ...commonJs, entryPoints: RARE_LIBRARIES, outdir: "dist", outExtension: { ".js": ".cjs" } }),
  splitCommand({ ...forNode, ...slim, plugins: apart.plugins }),
  build({ ...commonJs, ...apart, ...slim, entryPoints: ["src/engines/local/worker.ts"], outfile: "dist/worker.cjs" }),
  build({ ...commonJs, entryPoints: ["src/enrich/rain/worker.ts"], outfile: "dist/rain-worker.cjs" }),
  build({ ...commonJs, entryPoints: ["src/input/formats/parquet/worker.ts"], outfile: "dist/parquet-worker.cjs" }),
  build({ ...commonJs, entryPoints: ["src/input/files/delta-checkpoint.ts"], outfile: "dist/delta-checkpoint.cjs" }),
  build({ ...esm, ...apart, entryPoints: ["src/index.ts"], outfile: "dist/index.js" }),
  build({ ...esm, minify: true, entryPoints: ["src/engines/spark/executor.ts"], outfile: "dist/executor.mjs" }),
  build({
    ...common,
    entryPoints: { "report-client": "src/report/html/client/main.ts", "report-style": "src/report/html/style.css" },
    outdir: "dist",
    minify: true,
    target: "es2020",
  }),
]);

async function packed(file: string): Promise<Buffer> {
  const { regions } = await readRegions(packagePath(`data/${file}`), { candidates: ["fips", "state", "name"] });
  return packRegions(regions);
}
writeFileSync(packagePath("dist/us-states.bin"), await packed("us-states.geojson"));
writeFileSync(packagePath("dist/foreign-land.bin"), await packed("foreign-land.geojson"));
writeFileSync(packagePath("dist/us-counties.bin.gz"), gzipSync(await packed("us-counties.topojson")));

writeFileSync(packagePath("dist/cli.cjs"), COMMAND, { mode: 0o755 });

// The cache uses no entry of another build.
const code = createHash("sha256");
for (const name of readdirSync(packagePath("dist"))
  .filter((one) => /\.[cm]?js$/.test(one))
  .sort())
  code.update(readFileSync(packagePath(`dist/${name}`)));
writeFileSync(packagePath("dist/build-id"), code.digest("hex"));

// run.sh takes this file, which is written last, as the mark of a finished build.
const bundled = results.flatMap(({ metafile }) =>
  Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)),
);
writeFileSync(packagePath("dist/THIRD-PARTY-LICENSES.txt"), licences([...bundled, INSIDE_PROJ4]));
