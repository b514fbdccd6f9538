// Splitting one line of delimited text. Station lists and recordings never break a line inside a field, so here a stray
// quote can spoil one row at most, where a CSV parser would run on to the next quote.

export const DELIMITERS = [",", ";", "\t", "|"] as const;

function isQuote(character: string | undefined): boolean {
  return character === '"' || character === "\u201c" || character === "\u201d";
}

/** The position of the next delimiter or the line's end, if only spaces come before it. */
function boundaryAt(line: string, position: number, delimiter: string): number | undefined {
  let at = position;
  while (line[at] === " ") at++;
  return at >= line.length || line[at] === delimiter ? at : undefined;
}

/** Where the field with this opening quote ends, allowing for a closing quote that is missing. */
function quotedFieldEnd(line: string, opening: number, delimiter: string): number | undefined {
  for (let at = opening + 1; at < line.length; at++) {
    if (!isQuote(line[at])) continue;
    const boundary = boundaryAt(line, at + 1, delimiter);
    if (boundary !== undefined) return boundary;
    const doubled = line[at + 1] === '"';
    const opensNext = !doubled || boundaryAt(line, at + 2, delimiter) !== undefined;
    if (line[at - 1] === delimiter && opensNext) return at - 1;
    if (doubled) at++;
  }
  return undefined;
}

function unquote(field: string): string {
  const opened = isQuote(field[0]);
  const inner = field.slice(opened ? 1 : 0, isQuote(field.at(-1)) ? -1 : undefined);
  return (opened && inner.includes('"') ? inner.replaceAll('""', '"') : inner).trim();
}

/** The trimmed, unquoted fields of a line. Quotes may be curly, and one of a pair may be missing. */
export function splitFields(line: string, delimiter: string): string[] {
  const fields: string[] = [];
  for (let start = 0; start <= line.length; ) {
    let first = start;
    while (line[first] === " ") first++;
    let end = isQuote(line[first]) ? quotedFieldEnd(line, first, delimiter) : undefined;
    end ??= line.indexOf(delimiter, first);
    if (end < 0) end = line.length;
    fields.push(unquote(line.slice(first, end).trim()));
    start = end + 1;
  }
  return fields;
}

/** A column's name without case, spaces or punctuation: "ELEV(M)" is "ELEVM". */
export function columnKey(name: string): string {
  return name.toUpperCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** The position of each column that is present, given the keys that each may go by, the preferred one first. */
export function findColumns<Name extends string>(
  header: readonly string[],
  aliases: Record<Name, readonly string[]>,
): Partial<Record<Name, number>> {
  const keys = header.map(columnKey);
  const columns: Partial<Record<Name, number>> = {};
  for (const name of Object.keys(aliases) as Name[]) {
    const alias = aliases[name].find((candidate) => keys.includes(candidate));
    if (alias !== undefined) columns[name] = keys.indexOf(alias);
  }
  return columns;
}

/** Rejoins a name that a lost pair of quotes let fall apart at its commas, so that the row has `width` fields again. */
export function rejoinName(fields: string[], width: number, nameAt: number | undefined): void {
  const extra = fields.length - width;
  if (nameAt === undefined || extra < 1 || extra > 2) return;
  const pieces = fields.slice(nameAt, nameAt + extra + 1);
  if (fields.at(-1) === "" || !pieces.every((piece) => /[a-z]/i.test(piece))) return;
  fields.splice(nameAt, extra + 1, pieces.join(", "));
}

/** True of blank lines, a spreadsheet's empty rows, its `sep=;` hint, and the end-of-file mark of DOS. */
export function isEmptyRow(line: string): boolean {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: that mark is Ctrl-Z
  return /^(?:[\s,;|"\x1a]*|sep=.\s*)$/.test(line);
}

/** The words that spreadsheets, R and databases write for an empty cell. */
export function isBlank(field: string): boolean {
  return field === "" || /^(?:#?n\/?a|null|nan|none|\\N)$/i.test(field);
}
