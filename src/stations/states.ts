/** The country letters that NOAA gives to US territories, and the postal code of each. */
export const TERRITORIES: Readonly<Record<string, string>> = { RQ: "PR", VQ: "VI", GQ: "GU", AQ: "AS", CQ: "MP" };
