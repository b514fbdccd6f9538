// Runs in the reader's browser: the months, years and stations of the chosen region.
import { select } from "d3-selection";
import { type Details, type RegionDetails, unpack } from "../details.js";
import { enableFind } from "./find.js";
import { enableRankingMap } from "./ranking-map.js";
import { drawYears, type Year } from "./year-chart.js";

const grouped = (count: number): string => count.toLocaleString("en-US");

function showRain(panel: HTMLElement, { months }: RegionDetails, { years, decimals }: Details): void {
  panel.querySelector<HTMLElement>(".rain")!.hidden = !months;
  if (!months) return;
  const amounts = unpack(months);
  const mean = amounts.slice(0, 12);
  const own = years
    .map((year, i): Year => [year, amounts.slice(12 * (i + 1), 12 * (i + 2))])
    .filter(([, curve]) => curve.some((amount) => amount !== null));
  // The year stays chosen from one region to the next, so that they can be compared.
  const picker = panel.querySelector("select")!;
  const marked = own.find(([year]) => String(year) === picker.value);
  picker.replaceChildren(new Option("Mean of all years", ""), ...own.map(([year]) => new Option(String(year))));
  picker.value = String(marked?.[0] ?? "");
  drawYears(panel.querySelector("svg")!, mean, own, decimals, marked?.[1]);
  select(panel)
    .selectAll("dd")
    .data(marked?.[1] ?? mean)
    .text((amount) => (amount === null ? "\u2013" : (amount / 10 ** decimals).toFixed(decimals)));
}

function showStations(panel: HTMLElement, { stations }: RegionDetails): void {
  const { count = 0, listed = [] } = stations ?? {};
  const more = count > listed.length ? `, of which these ${listed.length} have the most readings` : "";
  select(panel)
    .select("h3")
    .property("hidden", count === 0)
    .text(`${grouped(count)} ${count === 1 ? "station" : "stations"} of its own${more}`);
  select(panel)
    .select("ol")
    .property("hidden", count === 0)
    .selectAll("li")
    .data(listed)
    .join("li")
    .text(([station, readings]) => `${station}: ${grouped(readings)} readings`);
}

export function enableDetails(panel: HTMLElement, map: SVGSVGElement | null): void {
  const details: Details = JSON.parse(panel.querySelector("script")!.textContent!);
  const byCode = new Map(details.regions.map((region) => [region.code, region]));
  const buttons = [...document.querySelectorAll<HTMLElement>("[data-choose]")];
  const markOnMap = map && enableRankingMap(map);
  let chosen = details.regions[0];

  const choose = (code: string): void => {
    chosen = byCode.get(code)!;
    select(panel).select("h2").text(chosen.name);
    select(panel).select("p").text(chosen.summary);
    showRain(panel, chosen, details);
    showStations(panel, chosen);
    markOnMap?.(code, chosen.stations?.dots ?? "");
    for (const button of buttons) button.setAttribute("aria-pressed", String(button.dataset.choose === code));
  };
  const chooseAndShow = (code: string | undefined): void => {
    if (code === undefined) return;
    choose(code);
    panel.querySelector(chosen!.months ? "svg" : "p")!.scrollIntoView({ block: "nearest" });
    panel.querySelector("h2")!.scrollIntoView({ block: "nearest" });
  };
  map?.addEventListener("click", ({ target }) => chooseAndShow((target as SVGElement).dataset.state));
  for (const button of buttons) button.addEventListener("click", () => chooseAndShow(button.dataset.choose));
  panel.querySelector("select")!.addEventListener("change", () => showRain(panel, chosen!, details));
  enableFind(document.querySelector(".find")!, details.regions, chooseAndShow);
  if (chosen) choose(chosen.code);
  else panel.hidden = true;
}
