// The map of the states or regions, coloured by one of three measures.

import { grouped, sampled } from "../../../wording.js";
import { html, type Markup } from "../markup.js";
import { isCrowded, type View } from "../view.js";
import { land, stateBorders } from "./backdrop.js";
import { classesFor, type Paint } from "./classes.js";
import { labelPoint, MAP_WIDTH } from "./layout.js";
import { measuresOf } from "./measures.js";
import { shapeOf, siteLabels } from "./shapes.js";

/** Too small for a label, so they get a swatch beside the map, north to south. */
const SMALL = ["VT", "NH", "MA", "RI", "CT", "NJ", "DE", "MD", "DC", "VI"];

/** Their labels stand beside them, on the page's white. */
const LABELLED_OUTSIDE = ["HI", "PR"];

/** The styles hatch a region that has no `data-fills`. This colour is for one that lacks only the measure shown. */
const UNRANKED: Paint = { fill: "#e4e4e4", isDark: false };

const ZOOM_BUTTONS = html`<div class="zoom screen scripted"><button type="button" data-scale="2" aria-label="Zoom in">+</button>
  <button type="button" data-scale="0.5" aria-label="Zoom out">\u2212</button><button type="button" data-scale="0">All</button></div>`;

export function rankingMap(view: View): Markup {
  const { result, layout, drawn, show, nameOf, noun } = view;
  const { customRegions, sort } = result.settings;
  const ranked = new Map(result.ranking.filter(({ rank }) => rank !== null).map((row) => [row.state, row]));
  const measures = measuresOf(view).map((measure) => ({
    ...measure,
    ...classesFor([...ranked.values()].flatMap((row) => measure.valueOf(row) ?? [])),
  }));
  const shown = measures.findIndex((measure) => measure.sort === sort);
  const paints = (code: string): Paint[] =>
    measures.map((measure) => {
      const value = ranked.has(code) ? measure.valueOf(ranked.get(code)!) : null;
      return value === null ? UNRANKED : measure.paintOf(value);
    });
  /** The script takes the colour for each measure from `data-fills`. */
  const filled = (code: string, fills: string[]): Markup =>
    ranked.has(code) ? html`color="${fills[shown]}" data-fills="${fills.join("|")}"` : html``;
  const area = (code: string): Markup =>
    html`data-state="${code}" ${filled(
      code,
      paints(code).map(({ fill }) => fill),
    )}`;
  const ink = (code: string, isOutside = false): Markup =>
    filled(
      code,
      paints(code).map(({ isDark }) => (isDark && !isOutside ? "#fff" : "#1c2630")),
    );
  const title = (code: string): Markup => {
    const row = ranked.get(code);
    return html`<title>${nameOf(code)}: ${row ? `rank ${grouped(row.rank!)}, difference ${show(row.difference)}` : "not ranked"}</title>`;
  };

  const hasSites = drawn.some(({ site }) => site);
  const kinds = [hasSites ? "sites" : "areas", isCrowded(view) ? "crowded" : ""];
  // Ranked regions are drawn last, so that they lie on top.
  const shapes = drawn
    .toSorted((a, b) => Number(ranked.has(a.code)) - Number(ranked.has(b.code)))
    .map((region) => html`<path ${area(region.code)} d="${shapeOf(region, view)}">${title(region.code)}</path>`);
  const labels = drawn
    .filter(({ code }) => !customRegions && !SMALL.includes(code))
    .map((region) => {
      const [x, y] = labelPoint(region, layout.projectOf(region)!);
      return html`<text x="${x}" y="${y}" ${ink(region.code, LABELLED_OUTSIDE.includes(region.code))}>${region.code}</text>`;
    });
  const drawnCodes = new Set(drawn.map(({ code }) => code));
  const undrawn = [...ranked.keys()].filter((code) => !SMALL.includes(code) && !drawnCodes.has(code));
  const swatches = (customRegions ? [] : [...SMALL, ...undrawn])
    .filter((code) => ranked.has(code))
    .map(
      (code, i) => html`<g transform="translate(3800 ${700 + i * 100})">${title(code)}
      <rect x="-85" y="-42" width="170" height="84" rx="10" ${area(code)}/><text ${ink(code)}>${code.slice(0, 3)}</text></g>`,
    );
  const hasUnranked = drawn.some(({ code }) => !ranked.has(code));
  const offMap =
    customRegions &&
    undrawn.length > 0 &&
    ` Ranked, but ${result.settings.regionKind === "stations" ? "without a position" : "off this map"}: ${sampled(undrawn.map(nameOf), 3)}.`;
  const legends = measures.map(
    (
      { caption, legend },
      i,
    ) => html`<div data-legend="${i}" ${i !== shown && html`hidden`}>${caption} Paler is more stable.${layout.hasInsets && " Insets are not to scale."}${offMap}
      <ul class="legend">${ranked.size > 0 && legend.map(({ fill, label }) => html`<li><span class="swatch" style="background:${fill}"></span>${label}</li>`)}
      ${hasUnranked && html`<li><span class="swatch unranked"></span>not ranked</li>`}</ul></div>`,
  );
  const choices = measures.map(
    ({ title: name }, i) =>
      html`<label><input type="radio" name="measure" value="${i}" autocomplete="off" ${i === shown && html`checked`}> ${name}</label>`,
  );
  return html`<figure><fieldset class="screen scripted"><legend>Colour by</legend>${choices}</fieldset>
    <div class="map-frame"><svg id="state-map" class="${kinds.join(" ")}" viewBox="0 0 ${MAP_WIDTH} ${layout.height}" role="img" aria-label="Map with each ${noun} in the colour of its figure in the ranking">
    <defs><pattern id="hatch" width="24" height="24" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
    <rect width="24" height="24" fill="#f7f7f7"/><rect width="4" height="24" fill="#ccc"/></pattern></defs>
    <g class="layers">${hasSites && land(view)}${shapes}${!hasSites && isCrowded(view) && stateBorders(view)}
    <g id="chosen"><circle class="outline-halo"/><circle/><path class="outline-halo"/><path class="outline"/><path class="halo"/><path class="dots"/></g>
    ${labels}${siteLabels(view)}${swatches}</g></svg>${isCrowded(view) && ZOOM_BUTTONS}</div><figcaption>${legends}</figcaption></figure>`;
}
