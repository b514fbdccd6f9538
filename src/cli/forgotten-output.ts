// Two paths are RECORDINGS and OUTPUT, unless they are LOCATIONS and RECORDINGS and OUTPUT was forgotten.
import { existsSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { DATASETS } from "../datasets/registry.js";
import { InputError, OptionError } from "../errors.js";
import { eachDocument, fileSource } from "../input/documents.js";
import { fileIdentity, type InputFile, isUri, listAllFiles } from "../input/files/walk.js";
import { fetchedParts } from "../jobs/stations/fetched.js";
import { destinationOf } from "../output/destination.js";
import { resultKind } from "../output/result-kind.js";
import { shellWord } from "../wording.js";

const DATA_FILE = /\.(?:[ct]sv|txt|dly|op|dat|(?:geo|nd)?jsonl?|parquet|xls[xbm]?|ods|zip|tar|t?gz)$/i;
const NO_DATA = /^\.|^(?:readme|licen[cs]e|notes?)\b|\.(?:md|pdf|png|jpe?g|svg|html?|docx?|log|sh|py|r)$/i;

function filesIn(folder: string): InputFile[] {
  try {
    return listAllFiles(folder).files;
  } catch (error) {
    // An empty folder is no input, but it is a fine OUTPUT.
    if (error instanceof InputError && error.file === folder) return [];
    throw error;
  }
}

async function holdsRecordings(file: InputFile, signal: AbortSignal | undefined): Promise<boolean> {
  const recognises = (head: Buffer): boolean => Object.values(DATASETS).some((dataset) => dataset.recognises(head));
  let found = false;
  const onRead = (): void => {
    signal?.throwIfAborted();
    if (found) throw new InputError("The rest is not needed.");
  };
  await eachDocument({ ...fileSource(file, { onRead }), interest: { holds: recognises } }, async ({ head }) => {
    found ||= recognises(head);
  }).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
  return found;
}

async function whyNoOutput(
  recordings: string,
  output: string,
  settingFiles: readonly string[],
  signal: AbortSignal | undefined,
): Promise<string | undefined> {
  if (isUri(output)) return "is a URI";
  const place = destinationOf(output);
  if (fileIdentity(place) === undefined) return DATA_FILE.test(output) ? "is named like a file of data" : undefined;
  if (!statSync(place).isDirectory()) return "is a file";
  if (fetchedParts(place)) return "is a folder from fetch";
  if (["locations", "recordings"].includes(basename(place)) && fetchedParts(dirname(place)))
    return "is part of a folder from fetch";
  if (fileIdentity(place) === fileIdentity(recordings)) return "is also the first path";

  const settings = new Set(settingFiles.map(fileIdentity));
  const files = filesIn(output).map((file) => ({ ...file, kind: resultKind(file.path) }));
  const others = files.filter(
    ({ path, kind }) => !kind && !NO_DATA.test(basename(path)) && !settings.has(fileIdentity(path)),
  );
  // Any table may be one of gauges. Only beside an earlier ranking does it get the benefit of the doubt.
  const wasOutput = files.some(({ path, kind }) => kind === "rank" && destinationOf(dirname(path)) === place);
  if (!wasOutput) return others[0] && `holds files that may be recordings, such as ${others[0].path}`;
  for (const file of others)
    if (fileIdentity(file.path) === fileIdentity(recordings) || (await holdsRecordings(file, signal)))
      return `holds recordings, such as ${file.path}`;
  return undefined;
}

/** Refuses a second path that may be an input. `settingFiles` are the files that the options name. */
export async function checkSecondPath(
  first: string,
  second: string,
  settingFiles: readonly string[],
  signal: AbortSignal | undefined,
): Promise<void> {
  const why = await whyNoOutput(first, second, settingFiles, signal);
  if (!why) return;
  const parent = dirname(first);
  const areParts = basename(first) === "locations" && dirname(second) === parent && fetchedParts(parent);
  const isFolder = existsSync(second) && statSync(second).isDirectory();
  const remedy = areParts
    ? `Add a folder for the results, as in: rainrank ${shellWord(parent)} out`
    : `Add a folder for the results, as in "rainrank ${shellWord(first)} ${shellWord(second)} out", or give a new folder in its place.${isFolder ? ` To write to ${second} all the same, put LOCATIONS first, or give the recordings twice.` : ""}`;
  throw new OptionError(`OUTPUT seems to be missing, because ${second} ${why}. ${remedy}`);
}
