// Runs in the reader's browser: the colour of the map, and the years and stations of the chosen state.
import { max, ticks } from "d3-array";
import { select } from "d3-selection";
import type { Curve, Details, StateDetails } from "../details.js";

const [LEFT, RIGHT, TOP, BOTTOM] = [42, 352, 8, 188];

function drawYears(svg: SVGSVGElement, { mean, years }: StateDetails, decimals: number): void {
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
}

export function enableDetails(panel: HTMLElement, map: SVGSVGElement): void {
  const { decimals, states }: Details = JSON.parse(panel.querySelector("script")!.textContent!);
  const byCode = new Map(states);
  const areas = [...map.querySelectorAll<SVGElement>("[data-state]")];
  const buttons = [...document.querySelectorAll<HTMLElement>("[data-choose]")];

  const choose = (code: string): void => {
    const details = byCode.get(code);
    if (!details) return;
    const { name, summary, dots, stations, stationCount } = details;
    const within = select(panel);
    within.select("h2").text(name);
    within.select("p").text(summary);
    const more = stationCount > stations.length ? `, of which these ${stations.length} have the most readings` : "";
    within
      .select("h3")
      .text(`${stationCount.toLocaleString("en-US")} ${stationCount === 1 ? "station" : "stations"}${more}`);
    within
      .select("ol")
      .selectAll("li")
      .data(stations)
      .join("li")
      .text(([station, readings]) => `${station}: ${readings.toLocaleString("en-US")} readings`);
    drawYears(panel.querySelector("svg")!, details, decimals);
    const outline = areas.filter((area) => area.dataset.state === code).map((area) => area.getAttribute("d") ?? "");
    select(map).select("#chosen .outline").attr("d", outline.join(""));
    select(map).selectAll("#chosen .halo, #chosen .dots").attr("d", dots);
    for (const button of buttons) button.setAttribute("aria-pressed", String(button.dataset.choose === code));
  };
  const chooseAndShow = (code: string): void => {
    choose(code);
    panel.scrollIntoView({ block: "nearest" });
  };
  for (const area of areas) area.addEventListener("click", () => chooseAndShow(area.dataset.state!));
  for (const button of buttons) button.addEventListener("click", () => chooseAndShow(button.dataset.choose!));
  if (states[0]) choose(states[0][0]);

  for (const radio of document.querySelectorAll<HTMLInputElement>("[name=measure]")) {
    radio.addEventListener("change", () => {
      for (const painted of map.querySelectorAll<SVGElement>("[data-fills]"))
        painted.setAttribute("fill", painted.dataset.fills!.split("|")[Number(radio.value)]!);
      for (const legend of document.querySelectorAll<HTMLElement>("[data-legend]"))
        legend.hidden = legend.dataset.legend !== radio.value;
    });
  }
}
