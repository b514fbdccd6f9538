// Three small charts of one pair: both series over time, their scatter, and the correlation by lag.
import { extent, ticks } from "d3-array";
import type { PairDetails } from "../../correlate/all-pairs.js";
import { html, type Markup } from "./markup.js";

const [LEFT, TOP] = [52, 10];

interface Scale {
  (value: number): number;
  ticks: number[];
}

function scale(values: readonly number[], from: number, to: number): Scale {
  const [least, most] = extent(values) as [number, number];
  const place = (value: number): number =>
    Math.round(2 * (from + ((to - from) * (value - least)) / (most - least || 1))) / 2;
  return Object.assign(place, { ticks: ticks(least, most, 3) });
}

function short(value: number): string {
  return Math.abs(value) >= 10_000 ? value.toLocaleString("en-US", { notation: "compact" }) : String(value);
}

function grid(y: Scale, right: number): Markup[] {
  return y.ticks.map(
    (tick) =>
      html`<path class="grid" d="M${LEFT} ${y(tick)}H${right}"/><text x="${LEFT - 6}" y="${y(tick) + 4}" text-anchor="end">${short(tick)}</text>`,
  );
}

function labelsBelow(x: Scale, at: number): Markup[] {
  return x.ticks.map((tick) => html`<text x="${x(tick)}" y="${at}" text-anchor="middle">${short(tick)}</text>`);
}

/** Of the values in one column of pixels only the least and the most are drawn, so a long series stays light. */
function line(periods: readonly number[], values: readonly number[], x: Scale, y: Scale): string {
  const columns = new Map<number, { low: number; high: number; isApart: boolean }>();
  periods.forEach((period, i) => {
    const [at, height] = [x(period), y(values[i]!)];
    const isApart = i === 0 || (period - periods[i - 1]! > 1 && at - x(periods[i - 1]!) > 2);
    const column = columns.get(at) ?? { low: height, high: height, isApart };
    columns.set(at, { ...column, low: Math.min(column.low, height), high: Math.max(column.high, height) });
  });
  return [...columns].map(([at, { low, high, isApart }]) => `${isApart ? "M" : "L"}${at} ${high}V${low}`).join("");
}

function overTime({ pair, periods, span, x: first, y: second }: PairDetails): Markup {
  const right = 490;
  const x = scale(periods, LEFT, right);
  const panel = (name: string, values: readonly number[], top: number, kind: string): Markup => {
    const y = scale(values, top + 100, top + 16);
    return html`${grid(y, right)}<text class="strong" x="${LEFT}" y="${top + 6}">${name}</text><path class="${kind}" d="${line(periods, values, x, y)}"/>`;
  };
  return html`<svg class="chart" viewBox="0 0 500 250" role="img" aria-label="Both series over time">${panel(pair.x, first, TOP, "first")}${panel(pair.y, second, TOP + 118, "second")}
    <text x="${LEFT}" y="246">${span[0]}</text><text x="${right}" y="246" text-anchor="end">${span[1]}</text></svg>`;
}

function scatter({ pair, x: first, y: second }: PairDetails): Markup {
  const [x, y] = [scale(first, LEFT + 4, 286), scale(second, 208, TOP + 16)];
  const dots = new Set(first.map((value, i) => `M${Math.round(x(value))} ${Math.round(y(second[i]!))}h0`));
  return html`<svg class="chart" viewBox="0 0 300 250" role="img" aria-label="One series against the other">${grid(y, 290)}${labelsBelow(x, 228)}
    <path class="points" d="${[...dots].join("")}"/><text class="strong" x="${LEFT}" y="${TOP + 6}">${pair.y}</text><text class="strong" x="290" y="246" text-anchor="end">${pair.x}</text></svg>`;
}

function byLag({ pair, byLag: all }: PairDetails, resolution: string): Markup {
  const x = scale(
    all.map(({ lag }) => lag),
    LEFT + 8,
    282,
  );
  const y = scale([0, ...all.flatMap(({ pearson, adjusted }) => [pearson ?? 0, adjusted ?? 0])], 208, TOP + 16);
  const marks = all.map(
    ({
      lag,
      pearson,
      adjusted,
    }) => html`<g><title>Lag ${lag}: Pearson ${pearson?.toFixed(2) ?? "none"}, adjusted ${adjusted?.toFixed(2) ?? "none"}</title>
      ${adjusted !== null && html`<path class="lag ${lag === pair.lag && "own"}" d="M${x(lag)} ${y(0)}V${y(adjusted)}"/>`}${pearson !== null && html`<circle cx="${x(lag)}" cy="${y(pearson)}" r="2.5"/>`}</g>`,
  );
  return html`<svg class="chart" viewBox="0 0 300 250" role="img" aria-label="The correlation by lag">${grid(y, 290)}${labelsBelow(x, 228)}${marks}
    <text class="strong" x="${LEFT}" y="${TOP + 6}">Bars: adjusted. Dots: Pearson.</text><text class="strong" x="290" y="246" text-anchor="end">lag in ${resolution}s</text></svg>`;
}

export function pairCharts(details: PairDetails, resolution: string): Markup {
  return html`<figure class="charts">${overTime(details)}${scatter(details)}${byLag(details, resolution)}</figure>`;
}
