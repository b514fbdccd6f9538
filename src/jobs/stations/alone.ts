// --regions stations: every station with readings is a region of its own.
import { rollup } from "d3-array";
import { positionOf } from "../../geo/atlas.js";
import type { Station } from "../../stations/station.js";
import { counted, sampled } from "../../wording.js";
import type { Stations } from "./load.js";
import type { Placing } from "./placing.js";

/** A station without a name is called by its id, and those that share a name get their id after it. */
function namesOf(sites: readonly Station[]): Map<string, string> {
  const uses = rollup(
    sites,
    ({ length }) => length,
    ({ name }) => name,
  );
  return new Map(sites.map(({ id, name }) => [id, name === "" ? id : uses.get(name) === 1 ? name : `${name} (${id})`]));
}

export function placeAlone(
  { dataset, list, hasList, overrides }: Stations,
  overridesFile: string | undefined,
): Placing {
  return {
    selection: { groups: [], keepsAll: true },
    ready: Promise.resolve(),
    async finish(ids, descriptions) {
      const listed = new Map(list.us.map((station) => [station.id, station]));
      // Given each station's id in place of a state, the dataset finds the listed station of a related id.
      const us = list.us.map((station) => ({ ...station, state: station.id }));
      const related = dataset.createMatcher({ us, foreign: new Map() }, new Map())();
      const rowOf = (id: string): Station | undefined =>
        listed.get(id) ?? (descriptions.has(id) ? undefined : listed.get(related(id).state ?? ""));
      const kept = ids.filter((id) => !overrides.has(id));
      const sites = kept.map((id): Station => {
        const [row, own] = [rowOf(id), descriptions.get(id)];
        return { id, name: row?.name || own?.name || "", ...(positionOf(row ?? {}) ?? positionOf(own ?? {})) };
      });
      const names = namesOf(sites);
      const unlisted = hasList ? kept.filter((id) => !rowOf(id) && !descriptions.has(id)) : [];
      const withRows = new Set(ids);
      const absent = [...overrides.keys()].filter((id) => !withRows.has(id));
      const warnings = [
        unlisted.length > 0 &&
          `The list lacks ${counted(unlisted.length, "station")} with readings (${sampled(unlisted, 3)}). Each is ranked under its id, without a name.`,
        absent.length > 0 &&
          `${overridesFile}: it names ${counted(absent.length, "station")} without readings: ${sampled(absent)}. Check the ids.`,
      ];
      return {
        match: (id) => (overrides.has(id) ? { outcome: "untagged" } : { state: id }),
        inference: undefined,
        alone: { sites: new Map(sites.map((site) => [site.id, site])), nameOf: (id) => names.get(id) ?? id },
        warnings: warnings.filter((warning) => warning !== false),
      };
    },
  };
}
