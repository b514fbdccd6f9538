import { type Command, InvalidArgumentError, Option } from "commander";
import { OptionError } from "../errors.js";
import { CHOICES } from "../jobs/options/options.js";
import type { RainAccount } from "../jobs/rain/estimator.js";
import { idleWithoutRain, MOST_RAIN_DAYS, RAIN_RULES } from "../jobs/rain/options.js";
import type { EnrichOptions } from "../jobs/tables/enrich-rows.js";
import { counted, grouped, shellWord, yearsPhrase } from "../wording.js";
import {
  addPositionFlags,
  addTableFlags,
  COMMON,
  cacheOf,
  dateOrderFlag,
  maxDistanceFlag,
  noCacheFlag,
  OTHER,
  regionPropertyFlag,
  regionsFlag,
  repeated,
  strictFlag,
} from "./flags.js";
import type { Terminal } from "./terminal.js";

function parseDays(text: string, previous: number[] = []): number[] {
  const days = text.split(",").map((part) => Number(/^\s*(\d+)d?\s*$/.exec(part)?.[1]));
  if (RAIN_RULES.rainDays[1](days)) return [...previous, ...days];
  throw new InvalidArgumentError(`Give numbers of days from 1 to ${MOST_RAIN_DAYS}, such as 3,7,30.`);
}

function addTimeFlags(command: Command): Command {
  return command
    .optionsGroup("Dates, with --rain:")
    .option("--time <column>", "a date, a date and time, an epoch, or YEAR,MONTH,DAY (default: found by its values)")
    .option("--time-of-day <column>", "the time, where --time is only a date")
    .option(
      "--timezone <zone>",
      "convert epochs and times with an offset to this zone (default: that of each row's place)",
    )
    .addOption(dateOrderFlag());
}

function tellOfRain({ rows, units, fetch }: RainAccount, terminal: Terminal): void {
  const causes = [
    [rows.noGauge, "with no gauge in reach"],
    [rows.outsideYears, "outside the recorded years"],
    [rows.noPosition, "without a position"],
    [rows.noDate, "without a date"],
  ] as const;
  const empty = causes.filter(([count]) => count > 0).map(([count, cause]) => `${grouped(count)} ${cause}`);
  terminal.note(
    `Added the rain in ${units === "in" ? "inches" : "millimetres"} to ${counted(rows.estimated, "row")}.${empty.length > 0 ? ` Left empty: ${empty.join(", ")}.` : ""}`,
  );
  if (!fetch) return;
  const { years, folder, dataset, isNewFolder } = fetch;
  const launcher = terminal.io.env.RAINRANK_LAUNCHER ?? "rainrank";
  const command = `${shellWord(launcher)} fetch ${yearsPhrase(years).replaceAll(" ", "")} ${shellWord(folder)} --dataset ${dataset}`;
  const where = isNewFolder ? `, in a new folder to pass as --rain ${folder}` : "";
  terminal.warn([`To get the missing years${where}, run: ${command}`]);
}

export function addEnrich(program: Command, terminal: Terminal): Command {
  const command = program
    .command("enrich")
    .summary("add the region and the rain to each row of a table")
    .description(
      "Copy a table of positions, and add each row's region. With --rain, also add the rain that fell there on its date.",
    )
    .argument("<input...>", "CSV, Excel, Parquet or JSON files or folders, plain or in archives")
    .optionsGroup(COMMON)
    .requiredOption("--out <file>", "the CSV to write")
    .addOption(regionsFlag('"states", "counties" or a file of polygons (default: states)'))
    .option("--rain <recordings>", "add the rain, from a folder that fetch filled or any other recordings")
    .option("--rain-days <days>", "also add sums, such as 3,7,30: 3 is the day and the two before", parseDays)
    .addOption(new Option("--units <units>", "inches or millimetres (default: in)").choices(CHOICES.units))
    .option("--locations <list>", "the station list, where the recordings need one")
    .optionsGroup("Regions:")
    .option("--region-field <name>", "also add this property of the region; may be repeated", repeated)
    .addOption(regionPropertyFlag())
    .addOption(maxDistanceFlag());
  return addTableFlags(addTimeFlags(addPositionFlags(command)))
    .optionsGroup(OTHER)
    .addOption(strictFlag())
    .addOption(noCacheFlag())
    .addHelpText(
      "after",
      "\nExamples:\n  rainrank enrich trips.csv --out placed.csv\n  rainrank enrich samples.csv --rain noaa --rain-days 3,7 --out wet.csv",
    )
    .action(async (inputs: string[], { maxDistance, cache, ...flags }: EnrichOptions & { maxDistance: number }) => {
      const [idle] = idleWithoutRain(flags);
      const flag = command.options.find((option) => option.attributeName() === idle)?.long;
      if (flag) throw new OptionError(`${flag} needs --rain. Name the recordings with --rain, or leave out ${flag}.`);
      const { enrich } = await import("../jobs/tables/enrich.js");
      const control = { signal: terminal.io.signal, onProgress: terminal.onProgress };
      const { rowsRead, rows, rain, warnings, notes } = await enrich(inputs, {
        ...flags,
        ...control,
        maxDistanceKm: maxDistance,
        cache: flags.rain === undefined ? undefined : cacheOf(cache, terminal.io),
      });
      terminal.warn(warnings);
      for (const line of notes) terminal.note(line);
      const placed = `${grouped(rows.inRegion)} in a region, ${grouped(rows.nearRegion)} off a shore or at sea, ${grouped(rows.outsideRegions)} in none`;
      terminal.note(
        `Wrote ${counted(rowsRead, "row")} to ${flags.out}: ${placed}, ${grouped(rows.noPosition)} without a position, ${grouped(rows.malformed)} malformed.`,
      );
      if (rain) tellOfRain(rain, terminal);
    });
}
