// Node must read through a whole bundle before it runs any of it. So the command, its worker and the library load the
// libraries that most runs never need from files of their own.
import type { Plugin } from "esbuild";

const RARE = [
  "#coordinate-systems",
  "@e965/xlsx",
  "@exodus/bytes/encoding.js",
  "@photostructure/tz-lookup",
  "@tmcw/togeojson",
  "@xmldom/xmldom",
  "betterknown",
  "csv-parse",
  "csv-parse/sync",
  "d3-geo",
  "d3-scale-chromatic",
  "http-proxy-agent",
  "https-proxy-agent",
  "iconv-lite",
  "jstat",
  "lossless-json",
  "proj4",
  "saxes",
  "shapefile",
  "sql.js/dist/sql-wasm-inline.js",
  "tar-stream",
  "topojson-client",
  "wkt-parser",
  "yauzl",
];

function fileOf(name: string): string {
  return `library-${name
    .replace(/^[@#]/, "")
    .replace(/\.js$/, "")
    .replace(/\/dist\/.*/, "")
    .replaceAll("/", "-")}`;
}

/** As entry points for esbuild. */
export const RARE_LIBRARIES = Object.fromEntries(RARE.map((name) => [fileOf(name), name]));

export const loadRareLibrariesApart: Plugin = {
  name: "rare-libraries",
  setup(build) {
    build.onResolve({ filter: new RegExp(`^(?:${RARE.join("|")})$`) }, ({ path, kind }) => {
      // A single ES module loads the files of its import statements as it starts, so those libraries stay inside it.
      const { format, splitting } = build.initialOptions;
      const staysInside = format === "esm" && !splitting && kind !== "dynamic-import";
      return staysInside ? undefined : { path: `./${fileOf(path)}.cjs`, external: true };
    });
  },
};
