import { realData } from "../../scripts/real-data.js";

/** The arguments that aggregate New York's collisions by day and ZIP code. */
export const COLLISIONS = [
  "aggregate",
  realData("nyc/collisions.csv"),
  "--header",
  realData("nyc/collisions-header.csv"),
  "--time",
  "DATE",
  "--time-of-day",
  "TIME",
  "--lat",
  "LATITUDE",
  "--lon",
  "LONGITUDE",
  "--regions",
  realData("nyc/zipcode.txt"),
];
