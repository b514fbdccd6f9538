// Runs in the reader's browser: zooming, and the reason for a station on hover or focus.
import { select } from "d3-selection";
import { type ZoomTransform, zoom, zoomIdentity } from "d3-zoom";

const CLOSE_UP = 60;
const STEPS: Readonly<Record<string, number>> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

export function enableMap(map: SVGSVGElement): void {
  const home = map.viewBox.baseVal;
  const [left, top, width, height] = map.dataset.world!.split(" ").map(Number) as [number, number, number, number];
  const layer = document.getElementById("zoomed")!;
  const canvas = select(map);
  let scale = 1;

  // The marks keep their size on screen, whatever the zoom and the width of the page.
  const resizeMarks = (): void =>
    map.style.setProperty("--mark", String(home.width / Math.max(map.clientWidth, 480) / scale));
  const behaviour = zoom<SVGSVGElement, unknown>()
    .scaleExtent([home.width / width, 400])
    .translateExtent([
      [left, top],
      [left + width, top + height],
    ])
    .on("zoom", ({ transform }: { transform: ZoomTransform }) => {
      scale = transform.k;
      layer.setAttribute("transform", transform.toString());
      resizeMarks();
    });
  canvas.call(behaviour);
  new ResizeObserver(resizeMarks).observe(map);

  const actions: Record<string, () => void> = {
    in: () => behaviour.scaleBy(canvas, 2),
    out: () => behaviour.scaleBy(canvas, 0.5),
    home: () => behaviour.transform(canvas, zoomIdentity),
    world: () => behaviour.scaleTo(canvas, home.width / width),
  };
  for (const button of document.querySelectorAll<HTMLElement>("[data-zoom]"))
    button.addEventListener("click", actions[button.dataset.zoom!]!);

  const marks = [...map.querySelectorAll<SVGGElement>(".station")].sort((a, b) => positionOf(a).e - positionOf(b).e);
  let current = marks[0];
  current?.setAttribute("tabindex", "0");
  const explain = (mark: SVGGElement): void => {
    // One mark at a time is a tab stop, so that the keyboard can get past the map.
    current?.setAttribute("tabindex", "-1");
    current?.classList.remove("current");
    current = mark;
    mark.setAttribute("tabindex", "0");
    mark.classList.add("current");
    document.getElementById("reason")!.textContent = mark.getAttribute("aria-label");
  };
  const centre = (mark: SVGGElement): void => behaviour.translateTo(canvas, positionOf(mark).e, positionOf(mark).f);

  marks.forEach((mark, i) => {
    mark.addEventListener("pointerenter", () => explain(mark));
    mark.addEventListener("focus", () => {
      explain(mark);
      if (mark.matches(":focus-visible")) centre(mark);
    });
    mark.addEventListener("keydown", (event) => {
      const step = STEPS[event.key];
      if (step === undefined) return;
      event.preventDefault();
      marks.at((i + step) % marks.length)!.focus({ preventScroll: true });
    });
  });
  for (const button of document.querySelectorAll<HTMLElement>("[data-station]")) {
    button.addEventListener("click", () => {
      const mark = map.getElementById(button.dataset.station!) as SVGGElement;
      explain(mark);
      behaviour.scaleTo(canvas, CLOSE_UP);
      centre(mark);
      map.scrollIntoView({ block: "nearest" });
    });
  }
}

function positionOf(mark: SVGGElement): DOMMatrix {
  return mark.transform.baseVal.getItem(0).matrix;
}
