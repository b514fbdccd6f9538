import type { Geography } from "../../geo/atlas.js";
import type { RankResult } from "../../jobs/rank-types.js";

/** What every section of the report uses. */
export interface View {
  result: RankResult;
  geography: Geography;
  /** "inches per day". */
  unit: string;
  /** An amount with as many decimals as suit the unit. */
  show(amount: number | null | undefined): string;
  /** "Utah" for UT. */
  nameOf(state: string): string;
}
