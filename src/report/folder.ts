// Decides what a run does to the files that are already where its results go.
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { OutputError } from "../errors.js";
import { fileIdentity } from "../input/files/walk.js";
import { type Inputs, isInput } from "../output/checks.js";
import { isUneditedPage, signedPage, uneditedIn, withChecksums } from "../output/checksums.js";
import { type Content, commit, type Kept, type OldFiles } from "../output/commit.js";
import { isRankResult, type OutputName } from "../output/result-kind.js";
import type { Outputs } from "./outputs.js";

function looksLikeResult(folder: string, name: string): boolean {
  return isRankResult(join(folder, name));
}

/** OUTPUT and the earlier results in it, which are passed over when they lie in an input folder. */
export function outputPaths(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return [folder, ...names.filter((name) => looksLikeResult(folder, name)).map((name) => join(folder, name))];
}

function keptWarnings(folder: string, kept: readonly Kept[]): string[] {
  return kept.map(
    ({ name, keptAs }) =>
      `${join(folder, name)} was edited, or is not known to be rainrank's own. It was kept as ${keptAs}.`,
  );
}

export interface FolderOptions {
  /** What the run read, which is neither replaced nor removed. */
  inputs: Inputs;
  /** The names that this command is responsible for. Those of them that it does not write now are out of date. */
  owned: readonly OutputName[];
  /** Once it is aborted, nothing is written. */
  signal: AbortSignal | undefined;
}

/** Replaces a command's files in OUTPUT. Returns the names written, and any warnings. */
export async function writeOutputs(
  folder: string,
  outputs: Outputs,
  { inputs, owned, signal }: FolderOptions,
): Promise<{ names: string[]; warnings: string[] }> {
  const at = (name: string): string => join(folder, name);
  const named = inputs.flatMap((input) => (input === undefined ? [] : (fileIdentity(input) ?? [])));
  const wasRead = (name: string): boolean =>
    named.includes(fileIdentity(at(name)) ?? "") ||
    (!looksLikeResult(folder, name) && isInput(at(name), inputs, [folder]));

  const files: Record<string, string> = {};
  const warnings: string[] = [];
  for (const [name, content] of Object.entries(outputs)) {
    const holdsOverrides = name === "audit.csv" && wasRead(name);
    const target = holdsOverrides ? "audit.new.csv" : name;
    if (wasRead(target)) {
      throw new OutputError(`${at(target)}: this input would be overwritten. Move it, or choose another OUTPUT.`);
    }
    files[target] = content;
    if (holdsOverrides) warnings.push(`${at(name)} is an input of this run, so the new audit is ${target}.`);
  }

  const decide = (): OldFiles => {
    const remove = owned.filter((name) => !(name in files) && looksLikeResult(folder, name) && !wasRead(name));
    const isUnedited = uneditedIn(folder);
    return { remove, keep: [...Object.keys(files), ...remove].filter((name) => !isUnedited(name, files[name])) };
  };
  const kept = await commit(folder, { write: withChecksums(files), decide }, signal);
  return { names: Object.keys(files), warnings: [...warnings, ...keptWarnings(folder, kept)] };
}

/** The page that goes with a CSV: pairs.html for pairs.csv. */
export function pageBeside(out: string): string {
  return /\.html?$/i.test(out) ? `${out}.html` : join(dirname(out), `${basename(out, extname(out))}.html`);
}

/** Replaces both files, or neither. Nobody named the page, so another file of its name is kept. Returns any warning. */
export async function writeWithPage(
  out: string,
  content: Content,
  page: string,
  signal: AbortSignal | undefined,
): Promise<string[]> {
  const [folder, path] = [dirname(out), pageBeside(out)];
  const name = basename(path);
  const write = { [basename(out)]: content, [name]: signedPage(page) };
  const decide = (): OldFiles => ({ keep: isUneditedPage(path) ? [] : [name] });
  return keptWarnings(folder, await commit(folder, { write, decide }, signal));
}
