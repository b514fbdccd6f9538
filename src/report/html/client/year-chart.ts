// Runs in the reader's browser: a region's months, with a line for each year.
import { max, ticks } from "d3-array";
import { select } from "d3-selection";
import type { Curve } from "../details.js";

export type Year = [year: number, months: Curve];

const [LEFT, RIGHT, TOP, BOTTOM] = [42, 352, 8, 188];

export function drawYears(
  svg: SVGSVGElement,
  mean: Curve,
  years: readonly Year[],
  decimals: number,
  marked?: Curve,
): void {
  const top = max([mean, ...years.map(([, months]) => months)].flat(), (value) => value ?? 0) || 1;
  const x = (month: number): number => LEFT + ((RIGHT - LEFT) * month) / 11;
  const y = (value: number): number => BOTTOM - ((BOTTOM - TOP) * value) / top;
  // A month without readings leaves a gap, and a month alone is a dot.
  const line = (months: Curve): string =>
    months
      .map((value, i) => (value === null ? "" : `${(months[i - 1] ?? null) === null ? "M" : "L"}${x(i)} ${y(value)}h0`))
      .join("");
  svg.replaceChildren();
  const chart = select(svg);
  for (const value of ticks(0, top, 4)) {
    chart
      .append("path")
      .attr("class", "grid")
      .attr("d", `M${LEFT} ${y(value)}H${RIGHT}`);
    chart
      .append("text")
      .attr("x", LEFT - 6)
      .attr("y", y(value) + 4)
      .attr("text-anchor", "end")
      .text(value / 10 ** decimals);
  }
  for (const [month, letter] of [..."JFMAMJJASOND"].entries()) {
    chart
      .append("text")
      .attr("x", x(month))
      .attr("y", BOTTOM + 17)
      .attr("text-anchor", "middle")
      .text(letter);
  }
  for (const [year, months] of years)
    chart.append("path").attr("class", "year").attr("d", line(months)).append("title").text(year);
  chart.append("path").attr("class", "mean").attr("d", line(mean));
  if (marked) chart.append("path").attr("class", "marked").attr("d", line(marked));
}
