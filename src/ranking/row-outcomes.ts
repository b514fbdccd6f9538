/** What became of the rows. Each row has one outcome, so these add up to the rows read. */
export interface RowOutcomes {
  used: number;
  missing: number;
  /** A further row for a station-day. */
  duplicate: number;
  foreign: number;
  /** From a US station that has no state. */
  untagged: number;
  /** From a station that is not in the list. */
  unknownStation: number;
  malformed: number;
  /** Left out by the `years` option. */
  outsideYears: number;
  /** From a station that lies in none of the user's regions. */
  outsideRegions: number;
  /** Left out by the gauge method, or by `requireGauge`. */
  rejected: number;
  /** GHCN's values of anything but rain. */
  otherElement: number;
  /** GHCN's values that failed one of NOAA's quality checks. */
  flagged: number;
  /** GHCN's totals over several days, and their lengths. */
  multiDay: number;
}

export function noRows(): RowOutcomes {
  return {
    used: 0,
    missing: 0,
    duplicate: 0,
    foreign: 0,
    untagged: 0,
    unknownStation: 0,
    malformed: 0,
    outsideYears: 0,
    outsideRegions: 0,
    rejected: 0,
    otherElement: 0,
    flagged: 0,
    multiDay: 0,
  };
}
