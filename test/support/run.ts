import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "csv-parse/sync";
import { inject } from "vitest";
import { runCli } from "../../src/cli/program.js";
import { packagePath } from "../../src/package-path.js";

export const CLI = packagePath("dist/cli.cjs");
export const FIXTURES = [packagePath("fixtures/locations"), packagePath("fixtures/recordings")];

/** A new folder with these files in it. */
export function folder(files = {}) {
  const path = mkdtempSync(join(inject("scratch"), "f"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), content);
  }
  return path;
}

export function file(content, name = "input.csv") {
  return join(folder({ [name]: content }), name);
}

/** Runs the command line in this process. */
export async function cli(args, { tty = false, env = {}, signal = undefined } = {}) {
  const result = { stdout: "", stderr: "", status: 0 };
  const stream = (name) => ({ isTTY: tty, write: (text) => (result[name] += text) });
  result.status = await runCli(args, { stdout: stream("stdout"), stderr: stream("stderr"), env, signal });
  return result;
}

export function readCsv(path) {
  return parse(readFileSync(path), { columns: true });
}

/** Every file of an output folder, without the runtime. */
export function outputsOf(path) {
  const read = (name) => readFileSync(join(path, name), "utf8").replace(/"runtimeSeconds": .*/, "");
  return Object.fromEntries(readdirSync(path).map((name) => [name, read(name)]));
}

/** Ranks two paths into a new folder. */
export async function rankPaths(locations, recordings, ...flags) {
  const out = join(folder(), "out");
  const result = await cli([locations, recordings, out, ...flags]);
  const text = (name) => readFileSync(join(out, name), "utf8");
  return {
    ...result,
    out,
    text,
    csv: (name) => readCsv(join(out, name)),
    summary: () => JSON.parse(text("summary.json")),
  };
}

/** Ranks a station list and recordings, each given as one file's content or as several files. */
export function rankFiles(list, recordings, ...flags) {
  const place = (content, name) =>
    folder(typeof content === "string" || content instanceof Uint8Array ? { [name]: content } : content);
  return rankPaths(place(list, "stations.csv"), place(recordings, "2006.txt"), ...flags);
}
