// Runs in the reader's browser: the colours of the ranking's map, its zoom, and the mark on the chosen region.
import { select } from "d3-selection";
import { type ZoomTransform, zoom, zoomIdentity, zoomTransform } from "d3-zoom";

const MOST_ZOOM = 8;
/** A region narrower and lower than this gets a ring, or it would be hard to find. */
const SMALL = 150;

function enableMeasures(map: SVGSVGElement): void {
  for (const radio of document.querySelectorAll<HTMLInputElement>("[name=measure]")) {
    radio.addEventListener("change", () => {
      for (const painted of map.querySelectorAll<SVGElement>("[data-fills]"))
        painted.setAttribute("color", painted.dataset.fills!.split("|")[Number(radio.value)]!);
      for (const legend of document.querySelectorAll<HTMLElement>("[data-legend]"))
        legend.hidden = legend.dataset.legend !== radio.value;
    });
  }
}

/** Returns a function that brings a point into view. */
function enableZoom(map: SVGSVGElement): (x: number, y: number) => void {
  const { width, height } = map.viewBox.baseVal;
  const canvas = select(map);
  const behaviour = zoom<SVGSVGElement, unknown>()
    .scaleExtent([1, MOST_ZOOM])
    .translateExtent([
      [0, 0],
      [width, height],
    ])
    .clickDistance(4)
    // The wheel, and one finger on the whole map, are left to scroll the page.
    .filter((event: MouseEvent & Partial<TouchEvent>) =>
      event.type === "wheel"
        ? event.ctrlKey
        : !event.button && (event.touches?.length !== 1 || zoomTransform(map).k > 1),
    )
    .on("zoom", ({ transform }: { transform: ZoomTransform }) => {
      canvas.select(".layers").attr("transform", transform.toString());
      map.style.setProperty("--zoom", String(transform.k));
    });
  canvas.call(behaviour);
  let focus: [number, number] = [width / 2, height / 2];
  const isInView = (): boolean => {
    const [x, y] = zoomTransform(map).apply(focus);
    return x > 0 && x < width && y > 0 && y < height;
  };
  for (const button of document.querySelectorAll<HTMLElement>("[data-scale]")) {
    button.addEventListener("click", () => {
      const factor = Number(button.dataset.scale);
      if (factor === 0) return behaviour.transform(canvas, zoomIdentity);
      const followsFocus = isInView();
      behaviour.scaleBy(canvas, factor);
      if (followsFocus) behaviour.translateTo(canvas, ...focus);
    });
  }
  return (x, y) => {
    focus = [x, y];
    if (!isInView()) behaviour.translateTo(canvas, x, y);
  };
}

/** Returns a function that marks a region, and its stations at `dots`. */
export function enableRankingMap(map: SVGSVGElement): (code: string, dots: string) => void {
  enableMeasures(map);
  const bringIntoView = map.classList.contains("crowded") ? enableZoom(map) : undefined;
  const areas = [...map.querySelectorAll<SVGElement>("path[data-state]")];
  const chosen = select(map).select("#chosen");
  return (code, dots) => {
    const outline = areas.flatMap((area) => (area.dataset.state === code ? area.getAttribute("d")! : [])).join("");
    chosen.selectAll("path.outline, path.outline-halo").attr("d", outline);
    chosen.selectAll(".halo, .dots").attr("d", dots);
    const { x, y, width, height } = chosen.select<SVGPathElement>(".outline").node()!.getBBox();
    const [cx, cy] = [x + width / 2, y + height / 2];
    const needsRing = outline !== "" && bringIntoView !== undefined && Math.max(width, height) < SMALL;
    chosen
      .selectAll("circle")
      .attr("cx", cx)
      .attr("cy", cy)
      .attr("r", needsRing ? Math.hypot(width, height) / 2 + 50 : 0);
    if (outline) bringIntoView?.(cx, cy);
  };
}
