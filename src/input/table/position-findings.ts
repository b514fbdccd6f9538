// What a whole column of positions settles, and what the user must be told of it.
import { counted, type Messages, quoted } from "../../wording.js";
import type { PointOrder, PositionUse } from "../cells/position.js";
import { countOf, type Findings, type PartReport } from "../scanner.js";

export const POINT_ORDER = "order of points";

/** The order in which most pairs were read. */
function orderRead({ counts: { pairsLatFirst = 0, pairsLonFirst = 0 } }: PartReport): PointOrder | undefined {
  if (pairsLatFirst + pairsLonFirst === 0) return undefined;
  return pairsLonFirst > pairsLatFirst ? "lon-lat" : "lat-lon";
}

/**
 * The other order, if more rows speak for it. A row speaks for an order if only that one gives degrees, or, where the
 * command has counted that, puts it in a region. So one stray row cannot turn a column round.
 */
export function settlePointOrder(report: PartReport): Findings {
  const order = orderRead(report);
  const { pairsProven = 0, pairsDisproven = 0, inRegion = 0, nearRegion = 0, insideIfSwapped = 0 } = report.counts;
  // "(lat, lon)" is so usual that regions alone do not overrule it. Square brackets come in both orders.
  if (!order || report.assumed?.[POINT_ORDER] || (order === "lat-lon" && pairsDisproven === 0)) return {};
  if (Math.max(pairsDisproven, insideIfSwapped) <= Math.max(pairsProven, inRegion, nearRegion)) return {};
  return { [POINT_ORDER]: order === "lat-lon" ? "lon-lat" : "lat-lon" };
}

/** The first document for each different text, and how many more there are. */
function saidOnce(reports: readonly PartReport[], textOf: (report: PartReport) => string | undefined): string[] {
  const names = new Map<string, string[]>();
  for (const report of reports) {
    const text = textOf(report);
    if (text) names.get(text)?.push(report.name) ?? names.set(text, [report.name]);
  }
  return [...names].map(
    ([text, { 0: first, length }]) =>
      `${first}${length > 1 ? ` and ${counted(length - 1, "more file")}` : ""}: ${text}`,
  );
}

function orderChosen(report: PartReport, isSure: boolean): string | undefined {
  const order = orderRead(report);
  const { pairsProven = 0, inRegion = 0, insideIfSwapped = 0 } = report.counts;
  const isUsual = order === "lat-lon" && !report.assumed?.[POINT_ORDER];
  if (!order || isUsual || isSure !== (pairsProven > 0 || inRegion > 2 * insideIfSwapped)) return undefined;
  const [first, other] = order === "lon-lat" ? ["longitude or x", "lat-lon"] : ["latitude or y", "lon-lat"];
  const doubt = isSure ? "" : ", but the values allow both orders";
  return `read each point with the ${first} first${doubt}. If that is wrong, pass --point-order ${other}.`;
}

/** The warning for positions that are nowhere on the globe, if there are any. */
export function notDegreesWarning(reports: readonly PartReport[], hasCrs: boolean): string[] {
  const report = reports.find(({ firstNotDegrees }) => firstNotDegrees);
  if (!report) return [];
  const { text, line } = report.firstNotDegrees!;
  const [problem, remedy] = hasCrs
    ? ["is off the map of --crs", "Check --crs, and that --lon is x and --lat is y."]
    : ["cannot be WGS 84 degrees", "If the positions are projected, name their system, as in --crs EPSG:2263."];
  const rows = counted(countOf(reports, "notDegrees"), "such row");
  return [
    `${report.name}, line ${line + report.linesAbove}: the position ${quoted(text)} ${problem}. Put ${rows} in the region "unknown". ${remedy}`,
  ];
}

/** What was doubted and what was chosen in the positions of some tables. */
export function positionMessages(reports: readonly PartReport[], { pointOrder }: PositionUse): Messages {
  const orders = (isSure: boolean): string[] =>
    pointOrder ? [] : saidOnce(reports, (report) => orderChosen(report, isSure));
  const unprojected = countOf(reports, "unprojected");
  const asDegrees = `Read the position in ${counted(unprojected, "row")} as degrees, because it is too small for --crs. Check --crs.`;
  return {
    warnings: [...(unprojected > 0 ? [asDegrees] : []), ...orders(false)],
    notes: [...saidOnce(reports, ({ positionNote }) => positionNote), ...orders(true)],
  };
}
