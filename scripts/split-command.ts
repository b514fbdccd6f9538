// Gives what lies behind each import() of the command a file of its own, so that a run reads only the code that it needs.
// esbuild splits code only into many small ES modules, which Node is slow to load. Rollup joins those that always load
// together, and writes them as CommonJS.
import { dirname, resolve } from "node:path";
import { type BuildOptions, build, type Metafile } from "esbuild";
import { rollup } from "rollup";
import { packagePath } from "../src/package-path.js";

export async function splitCommand(options: BuildOptions): Promise<{ metafile: Metafile }> {
  const { outputFiles, metafile } = await build({
    ...options,
    entryPoints: { command: "src/cli/main.ts" },
    outdir: "dist",
    format: "esm",
    splitting: true,
    sourcemap: "external",
    metafile: true,
    write: false,
  });
  const texts = new Map(outputFiles.map(({ path, text }) => [path, text]));
  const bundle = await rollup({
    input: packagePath("dist/command.js"),
    external: (name) => !name.endsWith(".js"),
    treeshake: false,
    plugins: [
      {
        name: "from-esbuild",
        resolveId: (name, importer) => (importer ? resolve(dirname(importer), name) : name),
        load: (path) => ({ code: texts.get(path)!, map: texts.get(`${path}.map`)! }),
      },
    ],
  });
  await bundle.write({
    dir: packagePath("dist"),
    format: "cjs",
    entryFileNames: "[name].cjs",
    chunkFileNames: "command-[hash].cjs",
    dynamicImportInCjs: false,
    compact: true,
    sourcemap: true,
    sourcemapExcludeSources: true,
  });
  return { metafile };
}
