import { existsSync, readdirSync, rmdirSync } from "node:fs";
import { basename, join } from "node:path";
import type { Dataset, Downloads } from "../datasets/dataset.js";
import { DOWNLOADS } from "../datasets/downloads.js";
import { DATASETS } from "../datasets/registry.js";
import { OptionError } from "../errors.js";
import { type Download, download } from "../fetch/download.js";
import type { RetryPolicy } from "../fetch/retry.js";
import { archiveReader } from "../input/archives/readers.js";
import { eachDocument, fileSource } from "../input/documents.js";
import { readHead } from "../input/files/chunks.js";
import { listFiles } from "../input/files/walk.js";
import { destinationOf } from "../output/destination.js";
import { withLock } from "../output/lock.js";
import { readStationLists } from "../stations/read-list.js";
import { sampled } from "../wording.js";
import { type Choice, DEFAULTS } from "./options/options.js";

export interface FetchOptions extends Partial<RetryPolicy> {
  dataset?: Choice<"dataset"> | undefined;
  /** Takes the place of the scheme and host of every address. */
  baseUrl?: string | undefined;
  /** Called once the years are known to be right, before the first request. */
  onStart?: (() => void) | undefined;
  /** Called once, if another run is using the folder. */
  onWait?: (() => void) | undefined;
  onFile?: ((path: string, downloaded: boolean) => void) | undefined;
}

const RETRY_POLICY: RetryPolicy = { timeoutMs: DEFAULTS.timeoutSeconds * 1000, attempts: 5, backoffMs: 500 };

/** Late reports and corrections come for months. A copy of a year counts as final if it was saved this long after it. */
const SETTLING_YEARS = 1;

async function isList(path: string, dataset: Dataset): Promise<boolean> {
  const [found] = await readStationLists(path, [dataset]);
  return Boolean(found?.list);
}

async function isRecordings(path: string, dataset: Dataset): Promise<boolean> {
  let found = false;
  await eachDocument(fileSource(listFiles(path).files[0]!), async ({ head }) => {
    found ||= dataset.recognises(head);
  });
  return found && Boolean(archiveReader(await readHead(path)));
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

/** The messages leave out the address, which may hold a password. */
function checkBaseUrl(base: string, { list }: Downloads): void {
  if (!/^https?:\/\//i.test(base) || !URL.canParse(base))
    throw new OptionError(`--base-url must be an http or https address, such as ${new URL(list[0]!).origin}.`);
  const { username, password } = new URL(base);
  if (/%(?![\da-f]{2})/i.test(`${username}:${password}`))
    throw new OptionError("The user name or password in --base-url has a bare %. Write it as %25.");
}

/** Fills FOLDER/locations and FOLDER/recordings from NOAA, and returns their paths. */
export async function fetchData(
  years: readonly number[],
  folder: string,
  options: FetchOptions = {},
): Promise<{ locations: string; recordings: string; warnings: string[] }> {
  const source = DOWNLOADS[options.dataset ?? DEFAULTS.dataset];
  const dataset = DATASETS[source.dataset];
  checkYears(years, source);
  const base = options.baseUrl?.replace(/\/+$/, "");
  if (base !== undefined) checkBaseUrl(base, source);
  const [locations, recordings] = [join(folder, "locations"), join(folder, "recordings")];
  // Readers pass over both of these folders.
  const [partials, notes] = [join(folder, ".partial"), join(folder, ".rainrank-downloads")];
  const places = (urls: readonly string[], into: string, year: number): Omit<Download, "description" | "isValid"> => {
    const name = basename(urls[0]!);
    const finalFrom = Date.UTC(year + 1 + SETTLING_YEARS, 0, 1);
    return {
      urls: base === undefined ? urls : urls.map((url) => base + new URL(url).pathname),
      path: join(into, name),
      partialPath: join(partials, name),
      hasChecksum: name.endsWith(".gz"),
      updates: source.lastYear === undefined ? { finalFrom, notePath: join(notes, `${name}.json`) } : undefined,
    };
  };
  const latest = Math.max(...years);
  const files: Download[] = [
    // Late reports may come from stations that an older list lacks.
    {
      ...places(source.list, locations, latest),
      description: "station list",
      isValid: (path) => isList(path, dataset),
    },
    ...(source.holdsAllYears ? [latest] : years).map((year) => ({
      ...places(source.recordings(year), recordings, year),
      description: `archive of ${dataset.title} recordings`,
      isValid: (path: string) => isRecordings(path, dataset),
    })),
  ];
  const warnings: string[] = [];
  await withLock(destinationOf(folder), options, async () => {
    checkFolder(locations, source);
    options.onStart?.();
    try {
      for (const file of files) {
        const { downloaded, warning } = await download(file, { ...RETRY_POLICY, ...options });
        options.onFile?.(file.path, downloaded);
        if (warning) warnings.push(warning);
      }
    } finally {
      if (existsSync(partials) && readdirSync(partials).length === 0) rmdirSync(partials);
    }
  });
  return { locations, recordings, warnings };
}
