// Tells which columns may hold rain on the gauges' own dates.
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const RAIN_WORD = /^(?:rain|rainfall|prcp|precip|precipitation|ppt)(?:mm|in)?$/;
/** A sum over several days, such as rain_3d, fits late by its nature. The others are no amounts. */
const OTHER_WORD = /^(?:\d+d|\d*days|\d+day|gauges|nearest|attributes|flag)$/;

function namesRain(name: string): boolean {
  const words = name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .split(/[^a-z\d]+/);
  return words.some((word) => RAIN_WORD.test(word)) && !words.some((word) => OTHER_WORD.test(word));
}

/** Where the input had a column named rain, that of `enrich --rain` is rain_added. */
function isFromEnrich(name: string, header: readonly string[]): boolean {
  return header.includes("rain_gauges") && name === (header.includes("rain_added") ? "rain_added" : "rain");
}

/** Every method's daily.csv has the same header, so only the summary beside it can tell. */
function isInterpolated(file: string): boolean {
  if (basename(file) !== "daily.csv") return false;
  try {
    return JSON.parse(readFileSync(join(dirname(file), "summary.json"), "utf8")).options.method === "interpolated";
  } catch {
    return false;
  }
}

/** Whether a column's name says that it is a day's rain, and nothing shows that rainrank put it on calendar days. */
export function mayBeLateRain(name: string, header: readonly string[], file: string): boolean {
  return namesRain(name) && !isFromEnrich(name, header) && !isInterpolated(file);
}
