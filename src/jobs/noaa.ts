/** Where NOAA keeps the data, and what it covers. */
export const NOAA = {
  baseUrl: "https://www.ncei.noaa.gov",
  stationsPath: "/pub/data/noaa",
  archivesPath: "/data/global-summary-of-the-day/archive",
  firstYear: 1929,
  lastYear: 2025,
  coverage: "GSOD covers 1929 to August 2025, when NOAA ended it",
  timeoutSeconds: 30,
} as const;
