// Runs in the reader's browser: the search for a region by its name.
import { select } from "d3-selection";
import type { RegionDetails } from "../details.js";

const MOST_SHOWN = 40;
const STEPS: Readonly<Record<string, number>> = { ArrowDown: 1, ArrowUp: -1 };
/** People type these, though names such as "Cook, IL" leave them out. */
const OPTIONAL_WORDS = ["county", "parish", "borough"];

/** Without case, accents and punctuation. */
function wordsOf(text: string): string[] {
  const plain = text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\p{M}'\u2019\u02bb]/gu, "");
  return plain.match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** The best match first: the whole name, its first words, its first letters, the starts of words, and then any part. */
function searcher(regions: readonly RegionDetails[]): (query: string) => RegionDetails[] {
  const entries = regions.map((region) => ({
    region,
    name: wordsOf(region.name).join(" "),
    code: wordsOf(region.code).join(" "),
    words: wordsOf(`${region.name} ${region.alias ?? ""} ${region.code}`),
  }));
  return (query) => {
    const typed = wordsOf(query);
    const wanted = typed.filter((word, i) => i === 0 || !OPTIONAL_WORDS.includes(word));
    const [whole, text, letters] = [typed.join(" "), wanted.join(" "), wanted.join("")];
    const scored = entries.map(({ region, name, code, words }) => ({
      region,
      name,
      score: [
        name === whole || name === text || code === whole,
        name.startsWith(`${text} `),
        name.startsWith(text),
        wanted.every((word) => words.includes(word)),
        wanted.every((word) => words.some((own) => own.startsWith(word))),
        name.replaceAll(" ", "").includes(letters),
      ].indexOf(true),
    }));
    return scored
      .filter(({ score }) => score >= 0 && text !== "")
      .sort((a, b) => a.score - b.score || (a.name < b.name ? -1 : Number(a.name > b.name)))
      .map(({ region }) => region);
  };
}

export function enableFind(box: HTMLElement, regions: readonly RegionDetails[], choose: (code: string) => void): void {
  const input = box.querySelector("input")!;
  const results = box.querySelector<HTMLElement>(".results")!;
  let search: ReturnType<typeof searcher> | undefined;
  let shown: RegionDetails[] = [];
  let active = 0;

  const setOpen = (isOpen: boolean): void => {
    results.hidden = !isOpen;
    input.setAttribute("aria-expanded", String(isOpen));
    if (!isOpen) input.removeAttribute("aria-activedescendant");
  };
  const activate = (index: number): void => {
    active = index;
    select(results)
      .selectAll("li")
      .attr("aria-selected", (_, i) => i === active);
    input.setAttribute("aria-activedescendant", shown[active] ? `found-${active}` : "");
    document.getElementById(`found-${active}`)?.scrollIntoView({ block: "nearest" });
  };
  const accept = ({ code, name }: RegionDetails): void => {
    input.value = name;
    input.select();
    setOpen(false);
    // A phone's keyboard would cover the answer.
    if (matchMedia("(pointer: coarse)").matches) input.blur();
    choose(code);
  };
  const update = (): void => {
    search ??= searcher(regions);
    const matches = search(input.value);
    shown = matches.slice(0, MOST_SHOWN);
    const options = select(results)
      .select("ul")
      .selectAll("li")
      .data(shown)
      .join("li")
      .attr("id", (_, i) => `found-${i}`)
      .attr("role", "option")
      .text(({ name, code }) =>
        shown.some((other) => other.name === name && other.code !== code) ? `${name} (${code})` : name,
      )
      .on("click", (_, region) => accept(region));
    options
      .append("span")
      .attr("class", "quiet")
      .text(({ rank }) => (rank === null ? "not ranked" : `rank ${rank.toLocaleString("en-US")}`));
    const more = matches.length - shown.length;
    results.querySelector("small")!.textContent =
      matches.length === 0
        ? "No name matches."
        : more > 0
          ? `And ${more.toLocaleString("en-US")} more. Keep typing.`
          : "";
    setOpen(input.value.trim() !== "");
    activate(0);
  };

  input.addEventListener("input", update);
  input.addEventListener("focus", () => input.select());
  input.addEventListener("blur", () => setOpen(false));
  // The field keeps the focus, or the list would close before the click.
  results.addEventListener("mousedown", (event) => event.preventDefault());
  input.addEventListener("keydown", (event) => {
    const step = STEPS[event.key];
    if (event.isComposing) return;
    if (event.key === "Escape") setOpen(false);
    else if (event.key === "Enter" && !results.hidden && shown[active]) accept(shown[active]!);
    else if (step !== undefined) {
      event.preventDefault();
      if (results.hidden) update();
      else if (shown.length > 0) activate((active + step + shown.length) % shown.length);
    }
  });
}
