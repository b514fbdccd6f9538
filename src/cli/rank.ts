import type { Command } from "commander";
import {
  addGeoFlags,
  addScanFlags,
  addTableFlags,
  COMMON,
  choice,
  noCacheFlag,
  parseYears,
  regionPropertyFlag,
  regionsFlag,
} from "./flags.js";
import type { RankFlags } from "./run-rank.js";
import type { Terminal } from "./terminal.js";

export function addRank(program: Command, terminal: Terminal): Command {
  const command = program
    .command("rank", { isDefault: true })
    .summary("rank places by the stability of their rain (the default)")
    .description(
      "Rank US states, counties, or your own areas, towns or gauges by the difference between their wettest and their driest month.",
    )
    .usage("[options] [locations] <recordings> <output>")
    // Commander cannot leave out a first argument, so the action counts them.
    .argument("[locations]", "the station list; not needed for a folder from fetch, or recordings that carry positions")
    .argument(
      "[recordings]",
      "daily rain from GHCN-Daily, GSOD or your own gauges: a file or a folder, plain or in archives",
    )
    .argument("[output]", "the folder for the results")
    .optionsGroup(COMMON)
    .addOption(
      regionsFlag(
        'what to rank in place of states: "counties", a file of polygons or points, or "stations" for each gauge alone',
      ),
    )
    .option("--html", "also write report.html, with a map")
    .option("--years <years>", "a year, a range or a comma list (default: all)", parseYears)
    .addOption(choice("--units <units>", "inches or millimetres", "units"))
    .addOption(choice("--sort <key>", "what to rank by", "sort"))
    .option("--infer-states", "find the state of US stations that lack one, and write audit.csv")
    .optionsGroup("Method:")
    .addOption(
      choice(
        "--method <method>",
        "how readings become monthly averages (default: interpolated for counties and points, else standard for GSOD and gauge for other data)",
        "method",
      ),
    )
    .option("--require-gauge", "leave out a station's years without any rain")
    .addOption(choice("--per <period>", "show rain per day or per month; monthly-total is always per month", "per"))
    .addOption(choice("--missing <rule>", "what a missing day counts as", "missing"))
    .option("--no-extrapolate", "do not scale GSOD's part-day amounts to 24 hours")
    .optionsGroup("More results:")
    .option("--daily", "also write daily.csv")
    .option("--yearly", "also write yearly.csv")
    .optionsGroup("Placing stations:");
  addGeoFlags(command).addOption(regionPropertyFlag());
  return addScanFlags(addTableFlags(command), noCacheFlag())
    .addHelpText("after", "\nExample:\n  rainrank noaa out --regions counties --html")
    .action(
      async (first: string | undefined, second: string | undefined, third: string | undefined, flags: RankFlags) => {
        if (first === undefined || second === undefined)
          return command.error(`missing required argument '${first === undefined ? "recordings" : "output"}'`);
        const { runRank } = await import("./run-rank.js");
        return runRank(third === undefined ? [first] : [first, second], third ?? second, flags, terminal);
      },
    );
}
