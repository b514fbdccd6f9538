import { type Command, InvalidArgumentError } from "commander";
import { FUNCTION_NAMES } from "../aggregate/functions.js";
import type { ValueSpec } from "../aggregate/job.js";
import type { AggregateOptions, LazyResult } from "../jobs/tables/aggregate.js";
import { checkOutFile } from "../output/checks.js";
import { writeOutFile } from "../output/commit.js";
import { earlierResults } from "../output/earlier-results.js";
import { resultKind } from "../output/result-kind.js";
import { aggregateCsv } from "../report/events.js";
import { counted, grouped } from "../wording.js";
import {
  addCellFlags,
  addPositionFlags,
  addScanFlags,
  byFlag,
  COMMON,
  choice,
  parseKm,
  regionPropertyFlag,
  regionsFlag,
} from "./flags.js";
import type { Terminal } from "./terminal.js";

type Flags = AggregateOptions & { out: string; value?: ValueSpec[]; maxDistance?: number };

function parseValue(text: string, previous: ValueSpec[] = []): ValueSpec[] {
  const [, written, column] = /^(\w+):(.+)$/s.exec(text) ?? [];
  const name = FUNCTION_NAMES.find((candidate) => candidate === written?.toLowerCase());
  if (!name) throw new InvalidArgumentError(`Give FUNCTION:COLUMN, with one of ${FUNCTION_NAMES.join(", ")}.`);
  return [...previous, { function: name, column: column! }];
}

function summary({ rowsRead, rows }: LazyResult, hasRegions: boolean, hasTime: boolean): string {
  const near = rows.nearRegion === undefined ? "" : `${grouped(rows.nearRegion)} off a shore or at sea, `;
  const placed = hasRegions
    ? `${grouped(rows.inRegion)} in a region, ${near}${grouped(rows.outsideRegions)} in none, ${grouped(rows.noPosition)} without a position`
    : `${grouped(rows.inRegion)} used`;
  const untimed = hasTime ? `${grouped(rows.noTime)} without a time, ` : "";
  return `Read ${counted(rowsRead, "row")}: ${placed}, ${untimed}${grouped(rows.malformed)} malformed.`;
}

export function addAggregate(program: Command, terminal: Terminal): Command {
  const command = program
    .command("aggregate")
    .summary("count or sum a table's rows by region and period")
    .description(
      "Count, sum or average a table's rows by region and period. Give a column by its name or its index from 0, or list its other names with commas.",
    )
    .argument("<input...>", "CSV, Excel, Parquet or JSON files or folders, plain or in archives")
    .optionsGroup(COMMON)
    .requiredOption("--out <file>", "the CSV to write")
    .option("--time <column>", 'a date, a date and time, an epoch, or YEAR,MONTH,DAY (default: one period, "all")')
    .addOption(choice("--resolution <period>", "the length of a period", "resolution"))
    .addOption(regionsFlag('"states", "counties" or a file of polygons (default: one region, "all")'))
    .option(
      "--value <function:column>",
      `${FUNCTION_NAMES.join(", ")}; may be repeated (default: count every column)`,
      parseValue,
    )
    .optionsGroup("Regions:")
    .addOption(byFlag())
    .addOption(regionPropertyFlag())
    .option("--max-distance <km>", "give rows at sea a region as enrich does, up to this far from a shore", parseKm);
  addCellFlags(
    addPositionFlags(command)
      .optionsGroup("Reading the table:")
      .option("--time-of-day <column>", "the time, where --time is only a date")
      .option("--header <file>", "column names on line 1, their defaults on line 2"),
  );
  return addScanFlags(command)
    .addHelpText("after", "\nExample:\n  rainrank aggregate trips.csv --out days.csv --time pickup --regions states")
    .action(async (inputs: string[], { out, value, maxDistance, ...flags }: Flags) => {
      const { aggregateLazily, settingFiles } = await import("../jobs/tables/aggregate.js");
      const { signal } = terminal.io;
      const settings = settingFiles(flags);
      // The last run's result may lie in an input folder. Any other file there must not be replaced.
      const earlier = resultKind(out) === "aggregate" ? earlierResults(inputs, settings) : [];
      checkOutFile(out, [...inputs, ...settings], earlier);
      const { onProgress } = terminal;
      const result = await aggregateLazily(inputs, {
        ...flags,
        values: value,
        maxDistanceKm: maxDistance,
        exclude: [out],
        signal,
        onProgress,
      });
      await writeOutFile(out, aggregateCsv(result), signal);
      terminal.warn(result.warnings);
      for (const line of result.notes) terminal.note(line);
      terminal.note(
        summary(result, flags.regions !== undefined || result.rows.noPosition > 0, flags.time !== undefined),
      );
      terminal.note(`Wrote ${counted(result.groups.length, "group")} to ${out}.`);
    });
}
