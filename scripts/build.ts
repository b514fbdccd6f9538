// Builds dist/: the bundles, the packed outlines, and the licences of what is bundled.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { packRegions } from "../src/geo/read-outlines.js";
import { readRegions } from "../src/geo/read-regions.js";
import { packagePath } from "../src/package-path.js";

const common = {
  absWorkingDir: packagePath("."),
  bundle: true,
  metafile: true,
  logLevel: "warning",
} satisfies BuildOptions;
const forNode = { ...common, platform: "node", target: "node20" } satisfies BuildOptions;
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

/** A small program around src/launch.ts. */
function launcher(outfile: string, program: string, firstLine = ""): ReturnType<typeof build<typeof commonJs>> {
  const contents = `import { bytecodePath, launch } from "./launch.js";\n${program}`;
  return build({ ...commonJs, outfile, stdin: { contents: firstLine + contents, resolveDir: packagePath("src") } });
}

/** Runs a bundle once, so that the saved bytecode has the functions that a run needs. */
async function saveBytecode(bundle: string, ...args: string[]): Promise<void> {
  const program = `const script = launch("${bundle}");
    process.on("exit", () => require("node:fs").writeFileSync(bytecodePath("${bundle}"), script.createCachedData()));`;
  await launcher("dist/warm-up.cjs", program);
  execFileSync(process.execPath, [packagePath("dist/warm-up.cjs"), ...args], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  rmSync(packagePath("dist/warm-up.cjs"));
}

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

// In each bundle, what is behind an import() is not run until it is asked for.
const results = await Promise.all([
  build({ ...commonJs, entryPoints: ["src/cli/main.ts"], outfile: "dist/cli.bundle.cjs" }),
  build({ ...commonJs, entryPoints: ["src/engines/local/worker.ts"], outfile: "dist/worker.bundle.cjs" }),
  launcher("dist/cli.cjs", 'launch("cli");', "#!/usr/bin/env node\n"),
  launcher("dist/worker.cjs", 'launch("worker");'),
  build({ ...esm, entryPoints: ["src/index.ts"], outfile: "dist/index.js" }),
  build({ ...esm, entryPoints: ["src/engines/spark/executor.ts"], outfile: "dist/executor.mjs" }),
  build({
    ...common,
    entryPoints: { "report-client": "src/report/html/client.ts", "report-style": "src/report/html/style.css" },
    outdir: "dist",
    minify: true,
    target: "es2020",
  }),
]);

for (const name of ["us-states", "foreign-land"]) {
  const regions = await readRegions(packagePath(`data/${name}.geojson`), { candidates: ["state", "name"] });
  writeFileSync(packagePath(`dist/${name}.bin`), packRegions(regions));
}

const scratch = mkdtempSync(join(tmpdir(), "rainrank-build-"));
await saveBytecode(
  "cli",
  packagePath("fixtures/locations"),
  packagePath("fixtures/recordings"),
  scratch,
  "--infer-states",
  "--quiet",
);
await saveBytecode("worker");
rmSync(scratch, { recursive: true });

// run.sh takes this file, which is written last, as the mark of a finished build.
const bundled = results.flatMap(({ metafile }) =>
  Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)),
);
writeFileSync(packagePath("dist/THIRD-PARTY-LICENSES.txt"), licences(bundled));
