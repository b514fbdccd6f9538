/** The country letters that NOAA gives to US territories, and the postal code of each. In GSOD, AQ is Antarctica too, so it is not here. */
export const TERRITORIES: Readonly<Record<string, string>> = { RQ: "PR", VQ: "VI", GQ: "GU", CQ: "MP" };

/** A point in each territory, as latitude and longitude. */
const CENTRES: Readonly<Record<string, readonly [number, number]>> = {
  RQ: [18, -66],
  VQ: [18, -65],
  GQ: [13, 145],
  CQ: [17, 146],
};

/** The lists use these letters for some stations far away too, such as GQ in Germany. No position is no objection. */
export function isInTerritory(
  country: string,
  { lat, lon }: { lat?: number | undefined; lon?: number | undefined },
): boolean {
  const [north, east] = CENTRES[country]!;
  return !lat || !lon || Math.abs(lat) > 90 || Math.hypot(lat - north, lon - east) < 7;
}

const STATES =
  "AL Alabama, AK Alaska, AZ Arizona, AR Arkansas, CA California, CO Colorado, CT Connecticut, DE Delaware, " +
  "DC District of Columbia, FL Florida, GA Georgia, HI Hawaii, ID Idaho, IL Illinois, IN Indiana, IA Iowa, KS Kansas, " +
  "KY Kentucky, LA Louisiana, ME Maine, MD Maryland, MA Massachusetts, MI Michigan, MN Minnesota, MS Mississippi, " +
  "MO Missouri, MT Montana, NE Nebraska, NV Nevada, NH New Hampshire, NJ New Jersey, NM New Mexico, NY New York, " +
  "NC North Carolina, ND North Dakota, OH Ohio, OK Oklahoma, OR Oregon, PA Pennsylvania, RI Rhode Island, " +
  "SC South Carolina, SD South Dakota, TN Tennessee, TX Texas, UT Utah, VT Vermont, VA Virginia, WA Washington, " +
  "WV West Virginia, WI Wisconsin, WY Wyoming, PR Puerto Rico, VI Virgin Islands, GU Guam, AS American Samoa, " +
  "MP Northern Mariana Islands";

const CODES = new Map(
  STATES.toUpperCase()
    .split(", ")
    .flatMap((entry) => [entry.slice(0, 2), entry.slice(3)].map((text) => [text, entry.slice(0, 2)])),
);

const NAMES = new Map(STATES.split(", ").map((entry) => [entry.slice(0, 2), entry.slice(3)]));

export function stateName(code: string): string | undefined {
  return NAMES.get(code);
}

/** The postal code for a code or a full name. */
export function postalCode(text: string): string | undefined {
  return CODES.get(text.toUpperCase());
}

/**
 * The state at the end of a station's name. It is sure after a comma or two spaces. After one space, two letters may
 * also be a word, such as CO for county.
 */
export function stateInName(name: string): { state: string; isSure: boolean } | undefined {
  const sure = postalCode(/(?:, *| {2})([a-z][a-z ]*?)(?:,? USA?)?$/i.exec(name)?.[1] ?? "");
  if (sure) return { state: sure, isSure: true };
  // In "FAIRHOPE 2 NE" the letters are a direction.
  const possible = postalCode(/\D ([A-Z]{2})$/.exec(name)?.[1] ?? "");
  return possible ? { state: possible, isSure: false } : undefined;
}
