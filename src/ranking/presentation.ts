// From exact inches to the unit and the decimals that are shown.
import Fraction from "fraction.js";
import type { Inches, MethodResult } from "./climate.js";
import type { YearlyAverage } from "./ranked-state.js";

export interface Presentation {
  per: "day" | "month";
  units: "in" | "mm";
  sort: "difference" | "seasonality" | "long-run";
  /** The dataset's words for days that are no measurement. */
  unmeasured: string;
  /** Why a state has no reading left. */
  whyEmpty(state: string): string;
  /** Set where each region is one station, whose zeros alone would otherwise rank first. */
  needsRain?: boolean;
  /** A region's name for people. */
  nameOf(state: string): string;
}

export const MONTH_LENGTHS = [31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31].map(
  (days) => new Fraction(days * 4, 4),
);
export const ONE = new Fraction(1);

export function perInch(units: Presentation["units"]): Fraction {
  return units === "mm" ? new Fraction(254, 10) : ONE;
}

/** Rounds exactly. A value exactly halfway is rounded as printf does it, so that the digits agree with those of C, Python and R. */
export function sixDecimals({ n, d }: Fraction): number {
  const up = (n * 2_000_000n + d) / (2n * d);
  if ((n * 2_000_000n + d) % (2n * d) !== 0n) return Number(up) / 1e6;
  // printf sees the nearest double. That is halfway too only when d is a power of two, and then it takes the even digit.
  return (d & (d - 1n)) === 0n ? Number(up - (up % 2n)) / 1e6 : Number((Number(n) / Number(d)).toFixed(6));
}

/** An amount times a scale, to six decimals. */
export function shownAs(inches: Inches, scale: Fraction): number {
  return typeof inches === "number" ? Math.round(inches * scale.valueOf() * 1e6) / 1e6 : sixDecimals(inches.mul(scale));
}

/** An estimate as a fraction, without the noise in its last digits. */
export function asFraction(inches: Inches): Fraction {
  return typeof inches === "number" ? new Fraction(Math.round(inches * 1e12), 1e12) : inches;
}

export function scalesOf(per: MethodResult["per"], shown: Presentation): Fraction[] {
  return MONTH_LENGTHS.map((days) => perInch(shown.units).mul(per === shown.per ? ONE : days));
}

/** Each state's months for each year, in the unit of the ranking. */
export function yearlyAverages({ climates, per }: MethodResult, shown: Presentation): YearlyAverage[] {
  const scales = scalesOf(per, shown);
  return climates.flatMap((climate) =>
    climate.yearly().flatMap(({ year, months }) =>
      months.flatMap((mean, i) => {
        if (!mean) return [];
        const { inches, readings, stations } = mean;
        return {
          state: climate.state,
          year,
          month: i + 1,
          average: shownAs(inches, scales[i]!),
          readings,
          stations,
        };
      }),
    ),
  );
}
