import type { Document } from "../input/documents.js";
import { chunksOf } from "../input/files/chunks.js";
import { isProblem } from "../input/problem.js";
import type { Dataset, DatasetName } from "./dataset.js";
import { ghcn } from "./ghcn/dataset.js";
import { gsod } from "./gsod/dataset.js";
import { table } from "./table/dataset.js";
import { openGaugeTable, type TableRules } from "./table/read.js";

export const DATASETS: Readonly<Record<DatasetName, Dataset>> = { gsod, ghcn, table };

/** Spares a station list the search for a header. */
function mayBeGauges(head: Buffer): boolean {
  return /^(?=.*(?:date|day|time|year)).*(?:prcp|precip|rain|ppt|pcpn|value)/im.test(head.toString("latin1"));
}

/** The dataset whose recordings a document holds. */
export function recognise(
  start: Pick<Document, "head" | "grid"> & { name?: string },
  rules: TableRules,
): Dataset | undefined {
  const own = [gsod, ghcn].find((dataset) => dataset.recognises(start.head));
  if (!rules.columns && (own || !mayBeGauges(start.head))) return own;
  const found = openGaugeTable({ name: "", chunks: chunksOf(start.head), ...start }, rules);
  return isProblem(found) ? own : found.columns.isOfNoaa ? ghcn : table;
}
