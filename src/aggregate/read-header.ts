import { existsSync } from "node:fs";
import { InputError } from "../errors.js";
import { sniffDialect } from "../input/table/dialect.js";
import { readText } from "../input/whole-files.js";
import type { Header } from "./job.js";

const PAIR_ENDING = /\.(?:header|defaults)$/;

async function readLines(file: string, encoding: string | undefined, warnings: string[]): Promise<string[][]> {
  const { text, warnings: ofFile } = await readText(file, encoding);
  warnings.push(...ofFile);
  const { delimiter, titleLines } = sniffDialect(text.split(/\r\n?|\n/, 2).slice(0, /^sep=/.test(text) ? 2 : 1));
  const lenient = { relax_column_count: true, relax_quotes: true, ltrim: delimiter !== "\t" };
  const { CsvError, parse } = await import("csv-parse/sync");
  try {
    return parse(text.replace(/\r\n?/g, "\n"), { ...lenient, delimiter, from_line: titleLines + 1 })
      .map((fields) => fields.map((field) => field.trim().replace(/^"(.*)"$/s, "$1")))
      .filter((fields) => fields.join("") !== "");
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = titleLines + 1 + Number(error.records ?? 0);
    throw new InputError("a quote opens here and is not closed properly. Fix the quotes.", { file, line });
  }
}

/** The files that a --header may stand for. */
export function headerFiles(path: string | undefined): string[] {
  if (path === undefined) return [];
  const stem = path.replace(PAIR_ENDING, "");
  return stem === path && existsSync(path) ? [path] : [`${stem}.header`, `${stem}.defaults`];
}

/** Reads a file of names and defaults, or the pair X.header and X.defaults, given by either name or as X. */
export async function readHeader(path: string, encoding?: string): Promise<{ header: Header; warnings: string[] }> {
  const warnings: string[] = [];
  const stem = path.replace(PAIR_ENDING, "");
  const isPair = stem !== path || (!existsSync(path) && existsSync(`${path}.header`));
  const file = isPair ? `${stem}.header` : path;
  const [names, second, third] = await readLines(file, encoding, warnings);
  if (!names || third) {
    throw new InputError("a header file has the column names on line 1, their defaults on line 2, and nothing more.", {
      file,
    });
  }
  const hasOwnFile = isPair && (existsSync(`${stem}.defaults`) || path.endsWith(".defaults"));
  const written = (hasOwnFile ? (await readLines(`${stem}.defaults`, encoding, warnings))[0] : second) ?? [];
  if (written.slice(names.length).join("") !== "") {
    const place = hasOwnFile ? { file: `${stem}.defaults`, line: 1 } : { file, line: 2 };
    throw new InputError(`there are ${written.length} defaults for ${names.length} columns. Give one for each.`, place);
  }
  const defaults = written.map((text) => (isPair && text === "NONE" ? "" : text));
  return { header: { names, defaults }, warnings };
}
