// Colour classes that follow the data: each holds about as many regions, so that a few extremes cannot flatten the rest.
import { quantile, range } from "d3-array";
import { interpolateYlGnBu } from "d3-scale-chromatic";

const MOST_CLASSES = 6;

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
  const least = Math.min(...values);
  const bounds = range(1, MOST_CLASSES).map((step) =>
    Number((quantile(values, step / MOST_CLASSES) ?? 0).toPrecision(2)),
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
