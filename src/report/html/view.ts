import type { Geography } from "../../geo/atlas.js";
import type { Region } from "../../geo/region.js";
import type { RankResult } from "../../jobs/rank/types.js";
import type { MapLayout } from "./map/layout.js";

/** What every section of the report uses. */
export interface View {
  result: RankResult;
  geography: Geography;
  layout: MapLayout;
  /** The regions that are on the map. */
  drawn: Region[];
  /** "state" or "region". */
  noun: string;
  Noun: string;
  decimals: number;
  /** "inches per day". */
  unit: string;
  /** An amount with as many decimals as suit the unit. */
  show(amount: number | null | undefined): string;
  /** "Utah" for UT, and "Imperial, CA" for 06025. */
  nameOf(state: string): string;
}

/** Whether the map has so many regions that they need fine lines, state borders and a zoom. */
export function isCrowded({ drawn }: Pick<View, "drawn">): boolean {
  return drawn.length > 100;
}
