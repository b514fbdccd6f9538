import type { Downloads } from "../dataset.js";

const CLOUD = "https://noaa-ghcn-pds.s3.amazonaws.com";
const NCEI = "https://www.ncei.noaa.gov/pub/data/ghcn/daily";

const COMMON = {
  dataset: "ghcn",
  list: [`${CLOUD}/ghcnd-stations.txt`, `${NCEI}/ghcnd-stations.txt`],
  firstYear: 1763,
  coverage: "GHCN-Daily covers 1763 to today",
} as const;

export const GHCN_DOWNLOADS: Downloads = {
  ...COMMON,
  recordings: (year) => [`${CLOUD}/csv.gz/by_year/${year}.csv.gz`, `${NCEI}/by_year/${year}.csv.gz`],
  megabytesPerYear: 166,
};

/** The 1,218 long-record stations of the Historical Climatology Network. */
export const HCN_DOWNLOADS: Downloads = {
  ...COMMON,
  recordings: () => [`${NCEI}/ghcnd_hcn.tar.gz`],
  holdsAllYears: true,
};
