import type { Dataset } from "../../datasets/dataset.js";
import { scan } from "../../engines/scan.js";
import { InputError } from "../../errors.js";
import type { StationYear } from "../../recordings/store.js";
import { betterDescription, type Description } from "../../stations/description.js";
import { withEngine } from "../engine.js";
import { tableRules } from "../options/columns.js";
import type { ScanOptions, TableOptions } from "../options/options.js";
import type { Descriptions } from "./geo-stage.js";

/** What the rows say of each station, added to what is known already. */
export function descriptionsIn(items: readonly StationYear[], known: Descriptions = new Map()): Descriptions {
  const all = new Map<string, Description>(known);
  for (const { station, description } of items)
    if (description) all.set(station, betterDescription(all.get(station), description)!);
  return all;
}

export function noDescriptions(file: string): InputError {
  return new InputError(
    "these are recordings without names or positions, so they cannot stand in for a station list. Give a list as LOCATIONS, or rank each gauge alone with --regions stations.",
    { file },
  );
}

/** Reads recordings only for what they say of their stations. */
export async function readDescriptions(
  path: string,
  dataset: Dataset,
  options: Pick<ScanOptions, "exclude" | "encoding" | "signal"> & TableOptions,
): Promise<Descriptions> {
  const { exclude, encoding, signal } = options;
  const { items } = await withEngine([path], { exclude, encoding, signal }, (engine) =>
    scan(engine, "recordings", { ...tableRules(options, path), dataset: dataset.name, groups: [] }, undefined),
  );
  const descriptions = descriptionsIn(items);
  if (descriptions.size === 0) throw noDescriptions(path);
  return descriptions;
}
