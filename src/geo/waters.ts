// Coarse outlines of the three basins and of the Great Lakes, drawn for this project. They run over land wherever they
// can, because land is tested first; only where one crosses water does its exact course matter.
import { type Region, toRing } from "./region.js";

export const BASIN_NAMES: Readonly<Record<string, string>> = {
  GULF: "the Gulf of Mexico",
  ATLANTIC: "the Atlantic Ocean",
  PACIFIC: "the Pacific Ocean",
};

export const GREAT_LAKES = "GREAT LAKES";

/** Takes "lon lat" pairs. */
function outline(...legs: string[]): Float64Array[] {
  return [toRing(legs.flatMap((leg) => leg.split(", ")).map((pair) => pair.split(" ").map(Number)))];
}

/** Down the spine of the Americas, from Mexico to Cape Horn and on to 60 S. */
const DIVIDE =
  "-100 20, -95 17.2, -90.5 15, -86 13.5, -84.5 10.3, -82.5 8.8, -80.6 8.6, -79.7 9.15, -78.8 9.25, -77.6 8.3, -76 6, " +
  "-76 0, -72 -12, -67 -22, -70 -36, -71.5 -50, -69 -54.5, -67.3 -56, -67.3 -60";

/** The first that holds a point wins. */
export const WATERS: readonly Region[] = [
  {
    // With the rivers between them, and the St. Lawrence as far as it is the border.
    code: GREAT_LAKES,
    polygons: [outline("-93 46, -89 49.3, -84 49.3, -79 46, -74.5 45.3, -74.5 44.5, -76 42.8, -81 41, -88.5 41")],
  },
  {
    // Closed from Florida along the Keys to the Dry Tortugas and Cuba, and across the Yucatan Channel.
    code: "GULF",
    polygons: [
      outline(
        "-100 31.5, -83 31.5, -81.5 28, -80.6 25.3, -80.45 25.08, -81.1 24.7, -81.8 24.55, -83 24.58",
        "-83 22.8, -84.95 21.86, -87.05 21.5, -89 18, -95 17.2, -100 20",
      ),
    ],
  },
  {
    // With the Caribbean and the Bay of Biscay. Without Hudson Bay, the Arctic, the Nordic seas, the North Sea, the Irish
    // Sea, the Channel and the Mediterranean.
    code: "ATLANTIC",
    polygons: [
      outline(
        DIVIDE,
        "20 -60, 20 -30, 20 0, 0 15, -5.7 35, -5.7 37, -1 42.5, 0.5 45, -2 48, -4.6 48.4, -5.6 50.1, -7.5 52.3, -7.4 55.2",
        "-6.4 58.3, -6.9 62, -15 65, -22 65, -35 66.5, -52 66.5, -64 66.5, -64.7 60, -72 50, -74 45, -85 33",
      ),
    ],
  },
  {
    // With the Bering Sea up to its strait, and the seas of East Asia. Without the Indian Ocean.
    code: "PACIFIC",
    polygons: [
      outline(DIVIDE, "-180 -60, -180 66, -171 66, -166 65.5, -150 65, -120 55, -110 35"),
      outline(
        "180 -60, 146.9 -60, 146.9 -42, 143 -30, 142.5 -10.8, 141 -6, 133 -2, 120.3 -1.5, 114 -0.5, 104 1.4, 101.5 4",
        "99 9, 99.5 14, 105 25, 115 42, 135 58, 160 65, 180 66",
      ),
    ],
  },
];
