// Hive's partition folders, such as year=2022/state=OH, are columns of the rows below them.
import { GridRow } from "../cells/grid-row.js";
import { batchOf } from "../formats/grid.js";
import { isProblem } from "../problem.js";
import { columnKey } from "../text/fields.js";
import type { Row, Word } from "../text/row.js";
import type { Columns, Wanted } from "./wanted.js";

function unescaped(text: string): string {
  return text === "__HIVE_DEFAULT_PARTITION__"
    ? ""
    : text.replace(/(?:%[\dA-F]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}

/** The names and values in the folders of a document's path. Of two with one name, the inner counts. */
export function partitionsOf(path: string): [name: string, value: string][] {
  const folders = path.split(/[\\/]/).slice(0, -1);
  const found = folders.map((folder) => /(?:^|:)([\p{L}_][\p{L}\d_ .%-]*)=([^=]*)$/u.exec(folder));
  return [...new Map(found.flatMap((match) => (match ? [[unescaped(match[1]!), unescaped(match[2]!)]] : [])))];
}

/** Offers the partitions to a command as the last columns, unless the table has columns of those names. */
export function withPartitions<Own extends Columns>(wanted: Wanted<Own>, path: string): Wanted<Own> {
  const all = wanted.form ? [] : partitionsOf(path);
  if (all.length === 0) return wanted;
  const find: Wanted<Own>["find"] = (sample, first) => {
    const keys = sample.names.map(columnKey);
    const added = all.filter(([name]) => !keys.includes(columnKey(name)));
    const [from, values] = [keys.length, added.map(([, value]) => value)];
    const rows = sample.rows.map((cells) => [...sample.names.map((_, i) => cells[i] ?? ""), ...values]);
    const found = wanted.find({ ...sample, names: [...sample.names, ...added.map(([name]) => name)], rows }, first);
    if (isProblem(found) || found.names.length <= from || added.length === 0) return found;
    return { ...found, used: found.used?.filter((column) => column < from), partitions: { from, values } };
  };
  return { ...wanted, find };
}

/** A row with the values of its partitions after its own cells. */
export class PartitionedRow implements Row {
  private own: Row = new GridRow();
  private readonly added: Row;
  /** Whichever of the two holds the cell that `seek` moved to. */
  private current: Row = this.own;
  private readonly from: number;

  constructor({ from, values }: NonNullable<Columns["partitions"]>) {
    this.from = from;
    this.added = new GridRow().moveTo(batchOf([values]), 0);
  }

  around(own: Row): this {
    this.own = own;
    return this;
  }

  get length(): number {
    return Math.max(this.own.length, this.from) + this.added.length;
  }

  get decimals(): number {
    return this.current.decimals;
  }

  seek(column: number): boolean {
    this.current = column < this.from ? this.own : this.added;
    return this.current.seek(column < this.from ? column : column - this.from);
  }

  text = (): string => this.current.text();
  written = (): string => this.current.written();
  initial = (): number => this.current.initial();
  is = (word: Word): boolean => this.current.is(word);
  plainNumber = (): number => this.current.plainNumber();
  isoHours = (): number => this.current.isoHours();
  hasClock = (): boolean => this.current.hasClock();
  field = (column: number): string => (this.seek(column) ? this.text() : "");
  texts = (): string[] => this.untrimmedTexts().map((text) => text.trim());
  overflows = (): boolean => this.own.overflows(this.from);
  copy = (): boolean => false;

  untrimmedTexts(): string[] {
    const own = this.own.untrimmedTexts();
    const padded = Array.from({ length: this.from }, (_, column) => own[column] ?? "");
    return [...padded, ...this.added.texts(), ...own.slice(this.from)];
  }
}
