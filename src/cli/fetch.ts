import { resolve } from "node:path";
import type { Command } from "commander";
import { DOWNLOADS } from "../datasets/downloads.js";
import { catchingSignals } from "../interrupt.js";
import { type Choice, DEFAULTS } from "../jobs/options/options.js";
import { checkWritable } from "../output/checks.js";
import { counted, grouped, shellWord, yearsPhrase } from "../wording.js";
import { COMMON, choice, OTHER, parseInteger, parseYears } from "./flags.js";
import type { Terminal } from "./terminal.js";

interface FetchFlags {
  dataset: Choice<"dataset">;
  baseUrl?: string;
  timeout: number;
}

export function addFetch(program: Command, terminal: Terminal): Command {
  return program
    .command("fetch")
    .summary("download NOAA's station list and daily rain")
    .description(
      `Download NOAA's data into FOLDER/locations and FOLDER/recordings. ${DOWNLOADS.gsod.coverage}. GHCN-Daily is current, and hcn is its 1,218 long-record stations in one archive.`,
    )
    .argument("<years>", "a year, a range or a comma list", parseYears)
    .argument("<folder>", "where to put the data; files that are whole and up to date are kept")
    .optionsGroup(COMMON)
    .addOption(choice("--dataset <name>", "what to download", "dataset"))
    .optionsGroup(OTHER)
    .option("--base-url <url>", "download from this mirror in place of NOAA's servers")
    .option(
      "--timeout <seconds>",
      "how long the server may stay silent",
      (text) => Math.min(86_400, Math.max(1, parseInteger(text))),
      DEFAULTS.timeoutSeconds,
    )
    .addHelpText("after", "\nExample:\n  rainrank fetch 1991-2020 noaa --dataset hcn")
    .action(async (years: number[], folder: string, flags: FetchFlags) => {
      const source = DOWNLOADS[flags.dataset];
      const { fetchData } = await import("../jobs/fetch.js");
      checkWritable(folder);
      const { warnings } = await catchingSignals(terminal.io.signal, () =>
        fetchData(years, folder, {
          dataset: flags.dataset,
          baseUrl: flags.baseUrl,
          onStart: () => {
            const each = source.megabytesPerYear;
            if (each)
              terminal.note(
                `Fetching ${counted(years.length, "year")}: about ${grouped(each * years.length)} MB, at ${each} MB for a recent year.`,
              );
          },
          timeoutMs: flags.timeout * 1000,
          signal: terminal.io.signal,
          onProgress: terminal.onProgress,
          onWait: () => terminal.note(`Waiting for another run that is writing to ${folder}.`),
          onRetry: (message) => terminal.note(message),
          onNextAddress: (message) => terminal.note(message),
          onFile: (path, downloaded) => terminal.note(`${downloaded ? "Downloaded" : "Already have"} ${path}`),
        }),
      );
      terminal.warn(warnings);
      const lastYear = source.lastYear ?? new Date().getUTCFullYear();
      if (years.includes(lastYear))
        terminal.warn([`${source.coverage}, so ${lastYear} lacks its last ${source.lastYear ? "months" : "days"}.`]);
      terminal.note("Next, rank the states:");
      const launcher = terminal.io.env.RAINRANK_LAUNCHER ?? "rainrank";
      const chosen = source.holdsAllYears ? ` --years ${yearsPhrase(years).replaceAll(" ", "")}` : "";
      const infer = source.dataset === "gsod" ? " --infer-states" : "";
      const isWord = folder.startsWith("-") || ["help", ...program.commands.map((one) => one.name())].includes(folder);
      const words = [launcher, isWord ? `./${folder}` : folder, resolve(folder) === resolve("out") ? "ranking" : "out"];
      terminal.result(`${words.map(shellWord).join(" ")}${chosen}${infer} --html\n`);
    });
}
