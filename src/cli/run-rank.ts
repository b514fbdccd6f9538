import { join } from "node:path";
import { filesOfRegions } from "../geo/read-outlines.js";
import { regionFiles } from "../geo/read-regions.js";
import { rank } from "../jobs/rank/rank.js";
import type { RankOptions } from "../jobs/rank/types.js";
import { checkWritable } from "../output/checks.js";
import { OUTPUT_FILES, type OutputName } from "../output/result-kind.js";
import { outputPaths, writeOutputs } from "../report/folder.js";
import { rankOutputs } from "../report/outputs.js";
import { rankingText } from "../report/ranking-text.js";
import { cacheOf, type GeoFlags } from "./flags.js";
import { checkSecondPath } from "./forgotten-output.js";
import { rankSummary } from "./rank-summary.js";
import type { Terminal } from "./terminal.js";

export type RankFlags = Omit<RankOptions, keyof GeoFlags> & GeoFlags & { html?: boolean };

export async function runRank(
  inputs: [recordings: string] | [locations: string, recordings: string],
  output: string,
  { html, maxDistance, ...flags }: RankFlags,
  terminal: Terminal,
): Promise<void> {
  const { overrides, boundaries, regions } = flags;
  const settingFiles = [
    ...[overrides, boundaries].flatMap((path) => (path === undefined ? [] : regionFiles(path))),
    ...filesOfRegions(regions),
  ];
  if (inputs.length === 1) await checkSecondPath(inputs[0], output, settingFiles, terminal.io.signal);
  checkWritable(output);
  const options = {
    ...flags,
    maxDistanceKm: maxDistance,
    cache: cacheOf(flags.cache, terminal.io),
    compareMethods: html,
    listStations: html,
    yearly: flags.yearly || html,
    exclude: [...outputPaths(output), ...settingFiles],
    signal: terminal.io.signal,
    onProgress: terminal.onProgress,
  };
  const result = await (inputs.length === 1 ? rank(inputs[0], options) : rank(...inputs, options));
  const outputs = rankOutputs(result, flags.yearly);
  if (html) outputs["report.html"] = await (await import("../report/html/page.js")).reportHtml(result, flags);
  const owned = Object.keys(OUTPUT_FILES) as OutputName[];
  const read = [...inputs, ...settingFiles];
  const written = await writeOutputs(output, outputs, { inputs: read, owned, signal: terminal.io.signal });

  terminal.result(
    terminal.io.stdout.isTTY ? rankingText(result, join(output, "ranking.txt")) : outputs["ranking.txt"]!,
  );
  terminal.note("");
  terminal.warn([...result.warnings, ...written.warnings]);
  for (const line of [...result.notes, ...rankSummary(result)]) terminal.note(line);
  terminal.note(`Wrote ${written.names.join(", ")} to ${output}.`);
}
