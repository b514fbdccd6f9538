import type { Command } from "commander";
import type { EnrichOptions } from "../jobs/tables/enrich-rows.js";
import { counted, grouped } from "../wording.js";
import { addPositionFlags, addRegionFlags, maxDistanceFlag, repeated, strictFlag } from "./flags.js";
import type { Terminal } from "./terminal.js";

export function addEnrich(program: Command, terminal: Terminal): Command {
  const command = program
    .command("enrich")
    .summary("append each row's state or region to any located CSV")
    .description("Copy CSV files, and append each row's region, the method that found it, and its distance.")
    .argument("<input...>", "tables or folders, plain or in archives")
    .requiredOption("--out <file>", "the CSV to write");
  return addRegionFlags(addPositionFlags(command), "the regions (default: states)")
    .option("--region-field <name>", "also append this property of the region; may be repeated", repeated)
    .addOption(maxDistanceFlag())
    .addOption(strictFlag())
    .addHelpText("after", "\nExample:\n  rainrank enrich trips.csv --out placed.csv")
    .action(async (inputs: string[], { maxDistance, ...flags }: EnrichOptions & { maxDistance: number }) => {
      const { enrich } = await import("../jobs/tables/enrich.js");
      const control = { signal: terminal.io.signal, onProgress: terminal.onProgress };
      const { rowsRead, rows, warnings, notes } = await enrich(inputs, {
        ...flags,
        ...control,
        maxDistanceKm: maxDistance,
      });
      terminal.warn(warnings);
      for (const line of notes) terminal.note(line);
      const placed = `${grouped(rows.inRegion)} in a region, ${grouped(rows.nearRegion)} off a shore or at sea, ${grouped(rows.outsideRegions)} in none`;
      terminal.note(
        `Wrote ${counted(rowsRead, "row")} to ${flags.out}: ${placed}, ${grouped(rows.noPosition)} without a position, ${grouped(rows.malformed)} malformed.`,
      );
    });
}
