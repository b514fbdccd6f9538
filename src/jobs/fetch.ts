import { existsSync, readdirSync, rmdirSync } from "node:fs";
import { basename, join } from "node:path";
import type { Dataset, Downloads } from "../datasets/dataset.js";
import { DATASETS, DOWNLOADS } from "../datasets/registry.js";
import { InputError, OptionError } from "../errors.js";
import { type Download, download, type RetryPolicy } from "../fetch/download.js";
import { archiveReader } from "../input/archives/readers.js";
import { eachDocument, fileSource } from "../input/documents.js";
import { readHead } from "../input/files/chunks.js";
import { listFiles } from "../input/files/walk.js";
import { readStationLists } from "../stations/read-list.js";
import { sampled } from "../wording.js";
import { type Choice, DEFAULTS } from "./options/options.js";

export interface FetchOptions extends Partial<RetryPolicy> {
  dataset?: Choice<"dataset"> | undefined;
  /** Takes the place of the scheme and host of every address. */
  baseUrl?: string | undefined;
  /** Called once the years are known to be right, before the first request. */
  onStart?: (() => void) | undefined;
  onFile?: ((path: string, downloaded: boolean) => void) | undefined;
}

const RETRY_POLICY: RetryPolicy = { timeoutMs: DEFAULTS.timeoutSeconds * 1000, attempts: 5, backoffMs: 500 };

async function verifyList(path: string, dataset: Dataset): Promise<void> {
  const [found] = await readStationLists(path, [dataset]);
  if (!found?.list) throw new InputError("it is no station list");
}

async function verifyRecordings(path: string, dataset: Dataset): Promise<void> {
  let found = false;
  await eachDocument(fileSource(listFiles(path).files[0]!), async ({ head }) => {
    found ||= dataset.recognises(head);
  });
  if (!found || !archiveReader(await readHead(path)))
    throw new InputError(`it is no archive of ${dataset.title} recordings`);
}

function checkYears(years: readonly number[], { firstYear, lastYear, coverage }: Downloads): void {
  const outside = years.filter((year) => year < firstYear || year > (lastYear ?? new Date().getUTCFullYear()));
  if (outside.length === 0) return;
  const remedy =
    lastYear === undefined ? "Choose other years." : "Choose other years, or use --dataset ghcn, which is current.";
  throw new OptionError(`${coverage}, so there is no ${sampled(outside.map(String), 3)}. ${remedy}`);
}

/** Two datasets in one folder could not be ranked. */
function checkFolder(locations: string, { dataset }: Downloads): void {
  const other = Object.values(DOWNLOADS).find(
    (source) => source.dataset !== dataset && existsSync(join(locations, basename(source.list[0]!))),
  );
  if (other)
    throw new OptionError(`${locations} already holds ${DATASETS[other.dataset].title}. Choose another folder.`);
}

/** Fills FOLDER/locations and FOLDER/recordings from NOAA, and returns their paths. */
export async function fetchData(
  years: readonly number[],
  folder: string,
  options: FetchOptions = {},
): Promise<{ locations: string; recordings: string }> {
  const source = DOWNLOADS[options.dataset ?? DEFAULTS.dataset];
  const dataset = DATASETS[source.dataset];
  checkYears(years, source);
  const base = options.baseUrl?.replace(/\/+$/, "");
  if (base !== undefined && (!/^https?:\/\//i.test(base) || !URL.canParse(base)))
    throw new OptionError(`--base-url must be an http or https address, such as ${new URL(source.list[0]!).origin}.`);
  const [locations, recordings] = [join(folder, "locations"), join(folder, "recordings")];
  checkFolder(locations, source);
  const partials = join(folder, ".partial");
  const file = (urls: readonly string[], into: string, verify: Download["verify"]): Download => ({
    urls: base === undefined ? urls : urls.map((url) => base + new URL(url).pathname),
    path: join(into, basename(urls[0]!)),
    partial: join(partials, basename(urls[0]!)),
    verify,
    hasChecksum: urls[0]!.endsWith(".gz"),
  });
  const files = [
    file(source.list, locations, (path) => verifyList(path, dataset)),
    ...(source.holdsAllYears ? [Math.max(...years)] : years).map((year) => ({
      ...file(source.recordings(year), recordings, (path) => verifyRecordings(path, dataset)),
      // A copy that was made before the year was over lacks its last days.
      staleBefore: source.lastYear === undefined ? Date.UTC(year + 1, 0, 1) : undefined,
    })),
  ];
  options.onStart?.();
  try {
    for (const wanted of files) {
      const downloaded = await download(wanted, { ...RETRY_POLICY, ...options });
      options.onFile?.(wanted.path, downloaded);
    }
  } finally {
    if (existsSync(partials) && readdirSync(partials).length === 0) rmdirSync(partials);
  }
  return { locations, recordings };
}
