import { printable } from "../../wording.js";

/** Text that is known to be safe as HTML. */
export class Markup {
  constructor(readonly text: string) {}
}

type Piece = Markup | string | number | null | undefined | false | readonly Piece[];

function render(piece: Piece): string {
  if (piece instanceof Markup) return piece.text;
  if (Array.isArray(piece)) return piece.map(render).join("");
  if (piece === null || piece === undefined || piece === false) return "";
  return printable(String(piece)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template in which every value is escaped, unless it is itself the result of this template. */
export function html(parts: TemplateStringsArray, ...pieces: Piece[]): Markup {
  return new Markup(parts.map((part, i) => part.replace(/\n\s+/g, "\n") + render(pieces[i])).join(""));
}

/** A header cell that sorts its table. */
export function sortHeader(title: string, kind: "number" | "text", className = ""): Markup {
  return html`<th scope="col" class="${kind} ${className}"><button type="button" data-sort="${kind}">${title}</button></th>`;
}

/** A table that scrolls on its own, by keyboard too. */
export function scroller(label: string, table: Markup, className = ""): Markup {
  return html`<small class="more-columns">Scroll sideways for more columns \u2192</small><div class="scroll ${className}" role="region" aria-label="${label}" tabindex="0">${table}</div>`;
}
