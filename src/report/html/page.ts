// report.html: one file, drawn here so that it reads and prints without scripts. client.ts adds sorting, search and zoom.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { least } from "d3-array";
import { DATASETS } from "../../datasets/registry.js";
import { geographyOf, loadGeography, loadRegions } from "../../geo/read-outlines.js";
import { BASIN_NAMES } from "../../geo/waters.js";
import type { RankOptions, RankResult } from "../../jobs/rank-types.js";
import { packagePath } from "../../package-path.js";
import { counted } from "../../wording.js";
import { OUTPUT_FILES } from "../outputs.js";
import { unitPhrase, yearsPhrase } from "../phrases.js";
import { checksSection } from "./checks-section.js";
import { inferenceSection } from "./inference-section.js";
import { html, Markup } from "./markup.js";
import { rankingSection } from "./ranking-section.js";
import { stateMap } from "./state-map.js";
import type { View } from "./view.js";

const SHORT_NAMES: Readonly<Record<string, string>> = { VI: "US Virgin Islands", MP: "Northern Marianas" };

function answer({ result, unit, show, nameOf }: View): Markup {
  const ranked = result.ranking.filter(({ rank }) => rank !== null);
  const [first] = ranked;
  if (!first)
    return html`<p class="answer">No state can be ranked from these recordings. The notes in the table say why.</p>`;
  const evidence =
    result.settings.sort === "seasonality"
      ? `its seasonality index is ${first.seasonality!.toFixed(2)}`
      : `its wettest month (${first.highestMonth}) and its driest (${first.lowestMonth}) differ by ${show(first.difference)} ${unit}`;
  const evenest = least(ranked, ({ seasonality }) => seasonality ?? Number.NaN);
  return html`<p class="answer"><strong>${nameOf(first.state)}</strong> has the most stable rainfall: ${evidence}.</p>
    <p>${ranked.length > 1 && `${nameOf(ranked.at(-1)!.state)} comes last. `}${
      evenest &&
      evenest !== first &&
      `A dry state has small differences by nature; relative to its yearly total, ${nameOf(evenest.state)} has the most even rainfall.`
    }</p>`;
}

export async function reportHtml(
  result: RankResult,
  { boundaries, regions, regionProperty }: RankOptions,
): Promise<string> {
  const geography =
    regions === undefined
      ? await loadGeography(boundaries)
      : geographyOf((await loadRegions(regions, regionProperty)).regions);
  const { settings, years, rows, audit } = result;
  const names = new Map([...geography.states, ...geography.homeLand].map(({ code, name }) => [code, name]));
  const decimals = (settings.units === "in" ? 2 : 1) + (settings.per === "day" ? 1 : 0);
  const view: View = {
    result,
    geography,
    unit: unitPhrase(settings),
    show: (amount) => amount?.toFixed(decimals) ?? "",
    nameOf: (state) => SHORT_NAMES[state] ?? names.get(state) ?? BASIN_NAMES[state]?.replace(/^the /, "") ?? state,
  };
  const script = readFileSync(packagePath("dist/report-client.js"), "utf8");
  const style = readFileSync(packagePath("dist/report-style.css"), "utf8");
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'`;

  return html`${new Markup(OUTPUT_FILES["report.html"])}
    <head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="${policy}"><link rel="icon" href="data:,">
    <title>Rainfall stability by state, ${yearsPhrase(years)}</title><style>${new Markup(style)}</style></head>
    <body><main><header><h1>Rainfall stability by state, ${yearsPhrase(years)}</h1>${answer(view)}${result.gaugeless && html`<p>${result.gaugeless}</p>`}</header>
    ${stateMap(view)}${rankingSection(view)}${audit && inferenceSection(view, audit)}${checksSection(view)}
    <footer>Made by rainrank with the ${settings.method} method, from ${counted(rows.used, "daily reading")} in the format of NOAA's ${DATASETS[result.dataset].longTitle}.
    Outlines: US Census Bureau and Natural Earth.</footer></main><script>${new Markup(script)}</script></body></html>
`.text;
}
