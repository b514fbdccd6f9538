// Tells the results that lie among the data in an input folder from those that are themselves the data.
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { isPlainText } from "../input/documents.js";
import { HEAD_BYTES } from "../input/files/chunks.js";
import { fileIdentity, firstBytes, headOf, listFiles } from "../input/files/walk.js";
import { layerFormat } from "../input/formats/layers/layer.js";
import { ENRICH_COLUMNS, headerOf, type ResultKind, resultKind } from "./result-kind.js";

/** A summary is made from files of an earlier stage. Data is stage 0, and enrich only copies data. */
const STAGES: Record<ResultKind, number> = { enrich: 0, rank: 1, aggregate: 2, correlate: 2 };

const NOTES = /^(?:readme|licen[cs]e)\b|\.md$/i;
/** How far down a table's header is looked for. */
const HEADER_LINES = 200;

interface Found {
  path: string;
  kind: ResultKind | undefined;
}

/** The header, cut at each set of columns that enrich appended. A file that was enriched twice has three pieces. */
function headerPieces(path: string): string[] {
  return headerOf(firstBytes(path, HEAD_BYTES)).split(new RegExp(`${ENRICH_COLUMNS.source.slice(0, -1)}(?=,)`));
}

/** The words in the names of a layer's columns: the keys of JSON, the fields of a .dbf, or those that GPX always gets. */
function layerWords(path: string, head: Buffer): Set<string> {
  const dbfs = /\.shp$/i.test(path) ? ["dbf", "DBF"].map((ending) => path.slice(0, -3) + ending) : [];
  const names = [
    ...(head.toString().match(/"[^"\n]*"\s*:/g) ?? []),
    ...dbfs.map((dbf) => firstBytes(dbf, HEAD_BYTES)),
    head.includes("<gpx") ? "time ele name kind track" : "",
  ];
  return new Set(names.join(" ").match(/\w+/g));
}

/** Whether a layer has most of these columns. Those of a position are added to it as it is read. */
function layerHasColumns(path: string, head: Buffer, words: ReadonlySet<string>): boolean {
  const own = layerWords(path, head);
  const wanted = [...words].filter((word) => !/^(?:geometry_)*(?:latitude|longitude)$/.test(word));
  return wanted.filter((word) => own.has(word)).length > wanted.length / 2;
}

/** Whether a file may be a table with these words in its header. A packed file may be any table. */
function mayHaveHeader(path: string, words: ReadonlySet<string>): boolean {
  const head = headOf(path, HEAD_BYTES);
  // Enrich numbers the columns of a table that has no header.
  if (!(isPlainText(head) || layerFormat(head)) || words.size === 0 || words.has("0")) return true;
  if (layerFormat(head) && layerHasColumns(path, head, words)) return true;
  return head
    .toString()
    .split("\n", HEADER_LINES)
    .some((line) => {
      const own = line.match(/\w+/g) ?? [];
      const shared = own.filter((word) => words.has(word)).length;
      return shared >= Math.min(2, words.size) && shared >= own.length / 2;
    });
}

/** Whether an enriched file may be a copy of one of the others. */
function hasOriginal(path: string, others: readonly Found[]): boolean {
  const pieces = headerPieces(path);
  const words = new Set(pieces[0]!.match(/\w+/g));
  return others.some((other) =>
    other.kind === "enrich"
      ? pieces.length > 2 && headerPieces(other.path).length < pieces.length
      : other.kind === undefined && mayHaveHeader(other.path, words),
  );
}

function resultsAmong(paths: readonly string[]): Set<string> {
  const files = paths.map((path): Found => ({ path, kind: resultKind(path) }));
  const tables = files.filter(({ path, kind }) => kind !== undefined || !NOTES.test(basename(path)));
  const stageOf = ({ kind }: Found): number => (kind === undefined ? 0 : STAGES[kind]);
  const first = tables.reduce((least, file) => Math.min(least, stageOf(file)), Number.POSITIVE_INFINITY);
  const results = tables.filter(
    (file) => stageOf(file) > first || (file.kind === "enrich" && hasOriginal(file.path, tables)),
  );
  return new Set(results.map(({ path }) => path));
}

/**
 * The results of any command that lie in an input folder together with files that they may have been made from. A result
 * that is named as an input is data, and so are those in a folder that holds nothing else.
 */
export function earlierResults(inputs: readonly string[], exclude: readonly string[] = []): string[] {
  const results = new Map<string | undefined, string>();
  const listings = inputs.filter(existsSync).map((input) => listFiles(input, exclude).files.map(({ path }) => path));
  const data = listings.flatMap((paths) => {
    const found = paths.length > 1 ? resultsAmong(paths) : new Set<string>();
    for (const path of found) results.set(fileIdentity(path), path);
    return paths.filter((path) => !found.has(path));
  });
  // Another input may reach the same file as data.
  if (results.size > 0) for (const path of data) results.delete(fileIdentity(path));
  return [...results.values()];
}

export function earlierResultWarning(path: string): string {
  return `${path}: skipped, because it is an earlier result. Name it as an input to read it.`;
}
