// Colour classes that follow the data: their edges are quantiles, so that a few extremes cannot flatten the rest.
import { min, quantile, range } from "d3-array";
import { interpolateYlGnBu } from "d3-scale-chromatic";

/** The share of the values under each edge between two classes. */
const EVEN_SHARES = range(1, 6).map((step) => step / 6);
/** Among many regions the extremes get classes of their own, or a sixth of the map would share the darkest colour. */
const SHARES_WITH_TAILS = [0.04, 0.15, 0.32, 0.5, 0.68, 0.85, 0.96];
const MANY_VALUES = 200;

export interface Paint {
  fill: string;
  /** Whether a label on it must be light. */
  isDark: boolean;
}

export interface Classes {
  legend: (Paint & { label: string })[];
  paintOf(value: number): Paint;
}

export function classesFor(values: readonly number[]): Classes {
  const least = min(values) ?? 0;
  const bounds = (values.length < MANY_VALUES ? EVEN_SHARES : SHARES_WITH_TAILS).map((share) =>
    Number((quantile(values, share) ?? 0).toPrecision(2)),
  );
  const edges = [...new Set(bounds)].filter((edge) => edge > least && values.some((value) => value >= edge));
  const legend = range(edges.length + 1).map((step) => {
    const shade = 0.06 + (0.86 * step) / Math.max(1, edges.length);
    const [from, to] = [edges[step - 1], edges[step]];
    const label =
      from === undefined
        ? to === undefined
          ? "all"
          : `under ${to}`
        : to === undefined
          ? `${from} or more`
          : `${from}\u2013${to}`;
    return { fill: interpolateYlGnBu(shade), isDark: shade > 0.55, label };
  });
  return { legend, paintOf: (value) => legend[edges.findLastIndex((edge) => edge <= value) + 1]! };
}
