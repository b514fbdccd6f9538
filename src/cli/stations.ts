import type { Command } from "commander";
import { checkWritable } from "../output/checks.js";
import { outputPaths, writeOutputs } from "../report/folder.js";
import { addColumnsFlag, addGeoFlags, COMMON, type GeoFlags, OTHER, strictFlag } from "./flags.js";
import type { Terminal } from "./terminal.js";

export function addStations(program: Command, terminal: Terminal): Command {
  const command = program
    .command("stations")
    .summary("find the state of each US station that lacks one")
    .description(
      "Find the state of each US station that lacks one, and write the decisions to audit.csv and audit.geojson.",
    )
    .argument("<locations>", "the station list: a file or a folder")
    .argument("<output>", "the folder for the results")
    .optionsGroup(COMMON);
  return addColumnsFlag(addGeoFlags(command).optionsGroup(OTHER))
    .addOption(strictFlag())
    .addHelpText("after", "\nExample:\n  rainrank stations noaa/locations out --max-distance 25")
    .action(async (locations: string, output: string, { maxDistance, ...flags }: GeoFlags & { strict?: boolean }) => {
      const { inferStates } = await import("../jobs/stations/stations.js");
      const { methodTable, stateTable } = await import("../report/audit-text.js");
      const { stationOutputs } = await import("../report/outputs.js");
      const { signal } = terminal.io;
      checkWritable(output);
      const options = { ...flags, maxDistanceKm: maxDistance, exclude: outputPaths(output), signal };
      const { decisions, warnings, notes } = await inferStates(locations, options);
      const inputs = [locations, flags.overrides, flags.boundaries];
      const outputs = stationOutputs(decisions);
      const written = await writeOutputs(output, outputs, { inputs, owned: ["audit.new.csv"], signal });
      terminal.result(`${methodTable(decisions)}\n${stateTable(decisions)}`);
      terminal.warn([...warnings, ...written.warnings]);
      for (const note of notes) terminal.note(note);
      terminal.note(`Wrote ${written.names.join(", ")} to ${output}.`);
    });
}
