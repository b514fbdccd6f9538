// report.html. client/ adds sorting, search, zoom and the details of a state.
import { DATASETS } from "../../datasets/registry.js";
import { type Geography, positionOf } from "../../geo/atlas.js";
import { geographyOf, loadGeography, loadRegions } from "../../geo/read-outlines.js";
import { BASIN_NAMES } from "../../geo/waters.js";
import type { RankOptions, RankResult } from "../../jobs/rank/types.js";
import { counted, yearsPhrase } from "../../wording.js";
import { nounOf, unitPhrase } from "../phrases.js";
import { checksSection } from "./checks-section.js";
import { detailPanel, searchBox } from "./detail-panel.js";
import { page } from "./document.js";
import { headline } from "./headline.js";
import { inferenceSection, regionAuditSection } from "./inference-section.js";
import { layoutFor, US_LAYOUT } from "./map/layout.js";
import { rankingMap } from "./map/ranking-map.js";
import { html } from "./markup.js";
import { rankingSection } from "./ranking-section.js";
import type { View } from "./view.js";

const SHORT_NAMES: Readonly<Record<string, string>> = { VI: "US Virgin Islands", MP: "Northern Marianas" };

async function geographyFor(
  { settings, matchedStations = [] }: RankResult,
  { boundaries, regions, regionProperty, encoding }: RankOptions,
): Promise<Geography> {
  if (regions === undefined) return loadGeography(boundaries, encoding);
  if (settings.regionKind !== "stations")
    return geographyOf((await loadRegions(regions, regionProperty, encoding)).regions);
  return geographyOf(matchedStations.map((station) => ({ code: station.id, polygons: [], site: positionOf(station) })));
}

export async function reportHtml(result: RankResult, options: RankOptions): Promise<string> {
  const geography = await geographyFor(result, options);
  const { settings, years, rows, audit } = result;
  const { customRegions } = settings;
  const names = new Map(
    [...geography.states, ...(customRegions ? [] : geography.homeLand)].map(({ code, name }) => [code, name]),
  );
  const rowNames = new Map(result.ranking.map(({ state, name }) => [state, name]));
  const regionName = (code: string): string => rowNames.get(code) ?? names.get(code) ?? code;
  const stateName = (code: string): string =>
    SHORT_NAMES[code] ?? names.get(code) ?? BASIN_NAMES[code]?.replace(/^the /, "") ?? code;
  const decimals = (settings.units === "in" ? 2 : 1) + (settings.per === "day" ? 1 : 0);
  const outlined = geography.states.filter(({ polygons, site }) => site || polygons.length > 0);
  const layout = customRegions ? layoutFor(outlined) : US_LAYOUT;
  const view: View = {
    result,
    geography,
    layout,
    drawn: outlined.filter(layout.projectOf),
    ...nounOf(settings),
    unit: unitPhrase(settings),
    decimals,
    show: (amount) => amount?.toFixed(decimals) ?? "",
    nameOf: customRegions ? regionName : stateName,
  };
  const title = `Rainfall stability by ${view.noun}, ${yearsPhrase(years)}`;
  const auditSection = customRegions ? regionAuditSection : inferenceSection;
  // An estimate draws on gauges across borders, so it does not matter which region a station is in.
  const showsAudit = audit && !(customRegions && settings.method === "interpolated");
  const hasMap = outlined.length > 0;
  const outlines = customRegions ? "Outlines of states and countries" : "Outlines";
  return page(
    title,
    html`<header><h1>${title}</h1>${headline(view)}</header>
    ${searchBox(view)}<div class="${hasMap ? "beside wide" : "mapless"}">${hasMap && rankingMap(view)}${detailPanel(view)}</div>
    ${rankingSection(view)}${showsAudit && auditSection(view, audit)}${checksSection(view)}
    <footer>Made by rainrank with the ${settings.method} method, from ${counted(rows.used, "daily reading")} in ${result.dataset === "table" ? "" : "the format of NOAA's "}${DATASETS[result.dataset].longTitle}.
    ${hasMap && `${outlines}: US Census Bureau and Natural Earth.`}</footer>`,
  );
}
