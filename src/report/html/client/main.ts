// Runs in the reader's browser.
import { enableDetails } from "./details.js";
import { enableMap } from "./map.js";

function sortBy(button: HTMLButtonElement): void {
  const header = button.closest("th")!;
  const body = header.closest("table")!.tBodies[0]!;
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of header.parentElement!.children) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const keyOf = (row: HTMLTableRowElement): string => row.cells[header.cellIndex]!.dataset.value ?? "";
  const compare = (a: string, b: string): number =>
    button.dataset.sort === "number" ? Number(a) - Number(b) : a.localeCompare(b);
  // Empty cells go last in either direction.
  const rows = [...body.rows].sort(
    (a, b) => Number(keyOf(a) === "") - Number(keyOf(b) === "") || sign * compare(keyOf(a), keyOf(b)),
  );
  for (const row of rows) body.append(row);
}

function search(input: HTMLInputElement): void {
  const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
  const rows = [...document.querySelectorAll<HTMLTableRowElement>("#audit tbody tr")];
  const states = new Set(rows.map((row) => row.cells[1]!.dataset.value!.toLowerCase()));
  for (const row of rows) {
    const text = [...row.cells]
      .map((cell) => cell.textContent)
      .join(" ")
      .toLowerCase();
    // "in", "me" and "or" are in most reasons, so a postal code is looked for in the state column alone.
    row.hidden = !words.every((word) =>
      word.length === 2 && states.has(word) ? row.cells[1]!.dataset.value!.toLowerCase() === word : text.includes(word),
    );
    const mark = row.querySelector<HTMLElement>("[data-station]")?.dataset.station;
    if (mark) document.getElementById(mark)!.classList.toggle("faded", row.hidden === true);
  }
  document.getElementById("matches")!.textContent =
    `${rows.filter(({ hidden }) => !hidden).length} of ${rows.length} stations`;
}

for (const button of document.querySelectorAll<HTMLButtonElement>("[data-sort]"))
  button.addEventListener("click", () => sortBy(button));
const input = document.querySelector<HTMLInputElement>("#search");
input?.addEventListener("input", () => search(input));
const map = document.querySelector<SVGSVGElement>("#station-map");
if (map) enableMap(map);

document.documentElement.classList.add("has-script");
const panel = document.getElementById("detail");
if (panel) enableDetails(panel, document.querySelector<SVGSVGElement>("#state-map"));
for (const table of document.querySelectorAll(".scroll")) {
  const hint = table.previousElementSibling!;
  new ResizeObserver(() => hint.classList.toggle("needed", table.scrollWidth > table.clientWidth + 1)).observe(table);
}
