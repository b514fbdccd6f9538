// Reads JSON as a grid: an array of records, an object that wraps one, or JSON Lines. All of them stream.
import { InputError } from "../../../errors.js";
import { grouped, quoted, sampled } from "../../../wording.js";
import type { Problem } from "../../problem.js";
import { decodeText } from "../../text/encoding.js";
import { featureEntry, isFeature, type ToDegrees } from "../layers/features.js";
import { type Entry, type Fields, isFields, type LayerFile, recordGrid, remarksOn } from "../layers/records.js";
import type { StoredGrid } from "../stored-grid.js";
import { Cutter, type Layout, type Piece } from "./cutter.js";
import { columnName, isPartial, type List, listsIn, nameList, rowLists, statedCrs } from "./envelope.js";
import { parseJson } from "./parse.js";

/** Spark's parts are JSON Lines too, however few rows they have. */
const LINES_NAME = /\.(?:(?:geo)?jsonl|ndjson)(?:\.gz)?$|(?:^|[\\/:])part-\d+[^\\/]*\.json(?:\.gz)?$/i;

function noTable(message: string): Problem {
  const remedy = 'Save it as CSV, or as an array of objects, as pandas does with orient="records".';
  return { kind: "otherContent", message, remedy };
}

function looksLikeLines({ name, head }: LayerFile): boolean {
  const lines = head
    .toString()
    .split("\n")
    .map((line) => line.replace("\x1e", "").trim())
    .filter(Boolean);
  if (lines[0]!.startsWith("[") || lines[0] === "{") return false;
  const whole = lines.filter((line) => line.startsWith("{") && line.endsWith("}")).length;
  return LINES_NAME.test(name) || (whole > 1 && whole > lines.length / 2 && !lines[0]!.endsWith("["));
}

async function* piecesOf(file: LayerFile, cutter: Cutter): AsyncIterable<Piece[]> {
  for await (const chunk of file.open()) {
    yield cutter.cut(chunk);
    if (cutter.hasMore) return;
  }
  yield cutter.end();
}

async function itemsOf(file: LayerFile, list: List | undefined, most = Number.POSITIVE_INFINITY): Promise<unknown[]> {
  const items: unknown[] = [];
  for await (const pieces of list ? piecesOf(file, new Cutter("lists", file.name)) : []) {
    // In brackets, a long integer is known for one.
    for (const piece of pieces)
      if (piece.list === list?.number)
        items.push((parseJson(`[${decodeText(piece.bytes)}]`) as unknown[] | undefined)?.[0]);
    if (items.length >= most) break;
  }
  return items;
}

interface Rows {
  layout: Layout;
  list?: List;
  /** For rows that are arrays. */
  names?: string[];
  /** 1 where the first item holds the names. */
  skipped?: number;
  /** The labels that pandas keeps apart from the rows. */
  index?: unknown[];
  toDegrees?: ToDegrees | undefined;
}

function entryOf({ bytes, line }: Piece, place: number, { layout, list, names, index, toDegrees }: Rows): Entry {
  const value = parseJson(decodeText(bytes));
  if (names && Array.isArray(value) && value.length <= names.length) {
    const cells = Object.fromEntries(names.map((name, column) => [name, value[column]]));
    return { line, fields: index ? { [names.includes("index") ? "_index" : "index"]: index[place], ...cells } : cells };
  }
  if (isFields(value)) {
    const isOfLayer =
      isFeature(value) ||
      (list?.path.at(-1) === "features" && [value.attributes, value.properties, value.geometry].some(isFields));
    return isOfLayer ? featureEntry(value, line, toDegrees) : { line, fields: value };
  }
  const subject = layout === "lines" ? "the line" : `record ${grouped(place + 1)}`;
  const fault = value === undefined ? "is not valid JSON" : names ? "does not fit the columns" : "is not an object";
  return {
    line,
    fields: {},
    problem: `${subject} ${fault}: ${quoted(decodeText(bytes.subarray(0, 200)).trim().replace(/\s+/g, " "))}`,
  };
}

async function* entriesOf(file: LayerFile, rows: Rows): AsyncIterable<Entry[]> {
  let place = 0;
  for await (const pieces of piecesOf(file, new Cutter(rows.layout, file.name))) {
    const entries: Entry[] = [];
    for (const piece of pieces) {
      if (piece.list !== (rows.list?.number ?? 0) || place++ < (rows.skipped ?? 0)) continue;
      const entry = entryOf(piece, place - 1, rows);
      // Only a line has an end of its own. A broken record of another layout may have swallowed its neighbours.
      if (entry.problem && rows.layout !== "lines")
        throw new InputError(`${entry.problem}. Fix it, or download it again.`, { file: file.name, line: entry.line });
      entries.push(entry);
    }
    yield entries;
  }
}

/** Rows that are arrays have their names in a list of their own, or in the first row. */
async function namesOf(file: LayerFile, rows: List, lists: readonly List[]): Promise<Partial<Rows> | undefined> {
  const stated = nameList(lists);
  const [first] = stated ? [await itemsOf(file, stated)] : await itemsOf(file, rows, 1);
  if (!Array.isArray(first) || (!stated && first.some((name) => typeof name !== "string"))) return undefined;
  const counts = new Map<string, number>();
  const names = first.map(columnName).map((name) => {
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return counts.get(name) === 1 ? name : `${name}_${counts.get(name)}`;
  });
  const index = await itemsOf(
    file,
    lists.find(({ path }) => path.join() === "index"),
  );
  return { names, skipped: stated ? 0 : 1, ...(index.some((label, place) => label !== place) && { index }) };
}

/** `length` is the number of items in the list. */
async function readList(
  file: LayerFile,
  list: List,
  length: number,
  lists: readonly List[],
): Promise<StoredGrid | Problem> {
  const names = list.opening === "[" ? await namesOf(file, list, lists) : {};
  if (!names) return noTable("its rows are JSON arrays, and nothing names their columns");
  const remarks: string[] = [];
  if (isPartial(list.parent, length))
    remarks.push("the service says that it has more rows than these. Fetch the other pages too.");
  const others = lists.filter((other) => other !== list && other.opening === "{" && rowLists([other]).length > 0);
  if (others.length > 0)
    remarks.push(`read the records under ${keysOf([list])}, and not those under ${keysOf(others)}.`);
  return readRows(file, { layout: "lists", list, ...names }, await systemOf(file, list), remarks);
}

async function systemOf(file: LayerFile, list: List): Promise<string | undefined> {
  if (list.path.at(-1) !== "features") return undefined;
  const [first] = await itemsOf(file, list, 1);
  return (
    statedCrs(list.parent) ?? (isFields(first) && isFields(first.geometry) ? statedCrs(first.geometry) : undefined)
  );
}

/** `system` is the coordinate system that the file states. */
async function readRows(
  file: LayerFile,
  rows: Rows,
  system?: string,
  remarks: string[] = [],
): Promise<StoredGrid | Problem> {
  const isDegrees = system === undefined || /(?:CRS84|:4326)$/.test(system);
  const crs = isDegrees ? undefined : await (await import("../../crs/crs.js")).loadCrs(system, file.name);
  const all = { warnings: [...remarks, ...(crs?.warnings ?? [])], notes: crs?.notes ?? [] };
  return recordGrid(file, () => entriesOf(file, { ...rows, toDegrees: crs?.toDegrees }), remarksOn(all, file.name));
}

function keysOf(lists: readonly List[]): string {
  return sampled(lists.map(({ path }) => quoted(path.join("."))));
}

/** An object on one line is JSON Lines with a single row, unless it wraps the rows. */
function isOneRow(envelope: Fields, lists: readonly List[], isOneLine: boolean): boolean {
  if (isFeature(envelope)) return true;
  return isOneLine && lists.length === 0 && Object.values(envelope).some((value) => typeof value !== "object");
}

export async function readLayer(file: LayerFile): Promise<StoredGrid | Problem> {
  if (looksLikeLines(file)) return readRows(file, { layout: "lines" });
  const cutter = new Cutter("lists", file.name);
  const openings: string[] = [];
  const lengths: number[] = [];
  for await (const pieces of piecesOf(file, cutter)) {
    for (const { list, bytes } of pieces) {
      openings[list] ??= String.fromCharCode(bytes.find((byte) => byte > 0x20)!);
      lengths[list] = (lengths[list] ?? 0) + 1;
    }
  }
  const text = cutter.envelope().trim();
  if (cutter.hasMore) {
    if (!text.startsWith("["))
      return readRows(file, { layout: /^.*\}\s*\n/.test(text) && cutter.line <= 2 ? "lines" : "values" });
    const problem = "more follows the end of its JSON array. Give each array a file of its own.";
    throw new InputError(problem, { file: file.name, line: cutter.line });
  }
  const envelope = parseJson(text);
  if (envelope === undefined)
    throw new InputError(
      `the text around its records is not valid JSON: ${quoted(text.replace(/\s+/g, " "))}. Fix it, or download it again.`,
      { file: file.name },
    );
  const lists = listsIn(envelope, openings);
  const candidates = rowLists(lists);
  if (isFields(envelope) && isOneRow(envelope, candidates, !text.includes("\n")))
    return readRows(file, { layout: "values" }, isFeature(envelope) ? statedCrs(envelope) : undefined);
  if (candidates.length === 1) return readList(file, candidates[0]!, lengths[candidates[0]!.number] ?? 0, lists);
  return noTable(
    candidates.length === 0
      ? "it is JSON without an array of records"
      : `it is JSON with several arrays of records: ${keysOf(candidates)}`,
  );
}
