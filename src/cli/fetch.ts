import type { Command } from "commander";
import { GSOD_SOURCE as SOURCE } from "../datasets/gsod/addresses.js";
import { catchingSignals } from "../interrupt.js";
import { DEFAULTS } from "../jobs/options.js";
import { checkWritable } from "../report/files/checks.js";
import { parseInteger, parseYears } from "./flags.js";
import type { Terminal } from "./terminal.js";

/** Quotes a path for pasting into a shell. */
function shellWord(path: string): string {
  if (/^[\w./:@+-]+$/.test(path)) return path;
  return process.platform === "win32" ? `"${path}"` : `'${path.replaceAll("'", "'\\''")}'`;
}

export function addFetch(program: Command, terminal: Terminal): Command {
  return program
    .command("fetch")
    .summary("download the station list and years of recordings from NOAA")
    .description(`Download NOAA's data into FOLDER/locations and FOLDER/recordings. ${SOURCE.coverage}.`)
    .argument("<years>", "a year, a range or a comma list", parseYears)
    .argument("<folder>", "where to put the data; files that are already whole are kept")
    .option("--base-url <url>", "a mirror, in place of NOAA's scheme and host", SOURCE.baseUrl)
    .option(
      "--timeout <seconds>",
      "how long the server may stay silent",
      (text) => Math.min(86_400, Math.max(1, parseInteger(text))),
      DEFAULTS.timeoutSeconds,
    )
    .addHelpText("after", "\nExample:\n  rainrank fetch 2006-2009 noaa")
    .action(async (years: number[], folder: string, flags: { baseUrl: string; timeout: number }) => {
      const { fetchData } = await import("../jobs/fetch.js");
      checkWritable(folder);
      const { locations, recordings } = await catchingSignals(terminal.io.signal, () =>
        fetchData(years, folder, {
          baseUrl: flags.baseUrl,
          timeoutMs: flags.timeout * 1000,
          signal: terminal.io.signal,
          onProgress: terminal.onProgress,
          onRetry: (message) => terminal.note(message),
          onFile: (path, downloaded) => terminal.note(`${downloaded ? "Downloaded" : "Already have"} ${path}`),
        }),
      );
      if (years.includes(SOURCE.lastYear))
        terminal.warn([`${SOURCE.coverage}, so ${SOURCE.lastYear} lacks its last months.`]);
      terminal.note("Next, rank the states:");
      const launcher = terminal.io.env.RAINRANK_LAUNCHER ?? "rainrank";
      terminal.result(`${[launcher, locations, recordings].map(shellWord).join(" ")} out --infer-states --html\n`);
    });
}
