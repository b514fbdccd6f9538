// Which method a ranking uses, and what it needs for that.
import { OptionError } from "../../errors.js";
import type { Atlas } from "../../geo/atlas.js";
import { bundledName } from "../../geo/read-outlines.js";
import { arePoints } from "../../geo/region.js";
import { NO_REGION } from "../../ranking/climate.js";
import type { Terrain } from "../../ranking/interpolated/method.js";
import type { RankedState } from "../../ranking/ranked-state.js";
import type { Match } from "../../stations/station.js";
import { grouped } from "../../wording.js";
import type { Choice } from "../options/options.js";
import type { Stations } from "../stations/load.js";
import type { Placed, Placing } from "../stations/placing.js";
import type { RankOptions } from "./types.js";

/** Whether a method uses only the months in which a gauge worked. */
export function isScreened(method: Choice<"method"> | undefined): boolean {
  return method === "gauge" || method === "interpolated";
}

/** Few counties have a gauge of their own, and no point has. */
export async function methodOf({ method, regions }: RankOptions, stations: Stations): Promise<Choice<"method">> {
  if (stations.regionKind === "stations") {
    if (method !== "interpolated") return method ?? stations.dataset.defaultMethod;
    throw new OptionError(
      "--regions stations ranks each gauge on its own readings, and --method interpolated would mix in its neighbours'. Leave out --method, or give --regions a table of the places.",
    );
  }
  const hasPoints = regions !== undefined && arePoints((await stations.atlas()).states);
  if (hasPoints && (method ?? "interpolated") !== "interpolated")
    throw new OptionError(
      `--method ${method} needs gauges inside each region, and ${regions} holds points. Leave out --method, to estimate their rain from the gauges around them.`,
    );
  return method ?? (hasPoints || bundledName(regions) === "counties" ? "interpolated" : stations.dataset.defaultMethod);
}

/** Names the method that would fill in the regions without a gauge. */
export function gapNotes(ranking: readonly RankedState[], { states }: Atlas, method: Choice<"method">): string[] {
  const all = new Set(states.map(({ code }) => code)).size;
  const lacking = all - ranking.filter(({ months }) => months.length > 0).length;
  if (method === "interpolated" || lacking <= 0) return [];
  return [
    `No working gauge stands in ${grouped(lacking)} of the ${grouped(all)} regions. --method interpolated estimates their rain from the gauges around them.`,
  ];
}

/** Adds the stations that are in no region, but near enough to tell of one. */
export async function withNeighbours(placing: Placing, stations: Stations): Promise<Placing> {
  const [{ areasOf }, { sitesNear }] = await Promise.all([
    import("../../estimate/patches.js"),
    import("../stations/sites.js"),
  ]);
  const areas = areasOf((await stations.atlas()).states);
  const sites = sitesNear(
    areas.flatMap(({ patches }) => patches.map(({ vector }) => vector)),
    stations,
  );
  return {
    selection: { groups: [...placing.selection.groups, ...sites.groups], described: "anywhere" },
    ready: placing.ready,
    async finish(ids, descriptions): Promise<Placed> {
      const placed = await placing.finish(ids, descriptions);
      const terrain: Terrain = { areas, siteOf: (id) => sites.siteOf(id, descriptions) };
      const match = (id: string): Match => {
        const found = placed.match(id);
        const site = found.state === undefined ? terrain.siteOf(id) : undefined;
        return site && sites.isNear(site) ? { state: NO_REGION } : found;
      };
      return { ...placed, match, terrain };
    },
  };
}
