import type { Downloads } from "../dataset.js";

export const GSOD_DOWNLOADS: Downloads = {
  dataset: "gsod",
  list: [
    "https://www.ncei.noaa.gov/pub/data/noaa/isd-history.csv",
    "https://noaa-isd-pds.s3.amazonaws.com/isd-history.csv",
  ],
  recordings: (year) => [`https://www.ncei.noaa.gov/data/global-summary-of-the-day/archive/${year}.tar.gz`],
  firstYear: 1929,
  lastYear: 2025,
  coverage: "GSOD covers 1929 to August 2025, when NOAA ended it",
};
