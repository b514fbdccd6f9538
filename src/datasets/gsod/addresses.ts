/** Where NOAA keeps GSOD, and what it covers. */
export const GSOD_SOURCE = {
  baseUrl: "https://www.ncei.noaa.gov",
  listPath: "/pub/data/noaa/isd-history.csv",
  yearPath: (year: number): string => `/data/global-summary-of-the-day/archive/${year}.tar.gz`,
  firstYear: 1929,
  lastYear: 2025,
  coverage: "GSOD covers 1929 to August 2025, when NOAA ended it",
} as const;
