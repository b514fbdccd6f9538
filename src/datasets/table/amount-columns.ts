// The cells of a row that hold amounts, each with the columns of its flags.

import { range } from "d3-array";
import { firstColumn } from "../../input/text/fields.js";
import type { RainElement } from "../ghcn/values.js";
import { FLAG_NAMES, NOAA_FLAG_NAMES } from "./forms.js";

export interface AmountColumn {
  at: number;
  /** Where the table has no column for the element. */
  element: RainElement;
  /** Set where a row is a month. */
  day?: number | undefined;
  /** Set where each gauge has a column. */
  station?: string | undefined;
  flag: number | undefined;
  /** NOAA's flags in one cell: measurement, quality, source and hour. */
  attributes: number | undefined;
  hour: number | undefined;
}

/** `keys` are those of the header. */
export function amountColumn(
  keys: readonly string[],
  at: number,
  isOfNoaa: boolean,
  element: RainElement = "PRCP",
): AmountColumn {
  const own = keys[at]!;
  // Older exports repeat the same names after every element.
  const following = (offset: number, name: string): number | undefined =>
    keys[at + offset]?.startsWith(name) ? at + offset : undefined;
  const repeatsFlags = keys.filter((key) => key.startsWith("QUALITYFLAG")).length > 1;
  const names = [...FLAG_NAMES, ...(isOfNoaa && !repeatsFlags ? NOAA_FLAG_NAMES : [])].filter(
    (name) => element === "PRCP" || name.includes("*"),
  );
  const near = [1, 2].map((offset) =>
    offset === 1 || following(1, "MEASUREMENTFLAG") ? following(offset, "QUALITYFLAG") : undefined,
  );
  return {
    at,
    element,
    flag:
      (isOfNoaa ? (near[0] ?? near[1]) : undefined) ??
      firstColumn(
        keys,
        names.map((name) => name.replace("*", own)),
      ),
    attributes: firstColumn(keys, [`${own}ATTRIBUTES`, ...(own.endsWith("VALUE") ? ["ATTRIBUTES"] : [])]),
    hour: following(4, "TIMEOFOBSERVATION"),
  };
}

/** NOAA's totals over several days, where each element has a column. */
export function totalColumns(keys: readonly string[]): AmountColumn[] {
  return (["MDPR", "DAPR"] as const).flatMap((name) =>
    keys.includes(name) ? amountColumn(keys, keys.indexOf(name), true, name) : [],
  );
}

/** VALUE1 to VALUE31, where a row is a month. None for any other table. */
export function dayColumns(keys: readonly string[]): AmountColumn[] {
  const days = range(1, 32).map((day) => ({
    at: keys.indexOf(`VALUE${day}`),
    element: "PRCP" as const,
    day,
    flag: firstColumn(keys, [`QFLAG${day}`]),
    attributes: undefined,
    hour: undefined,
  }));
  return days.every(({ at }) => at >= 0) ? days : [];
}
