import { existsSync, readdirSync, rmdirSync } from "node:fs";
import { basename, join } from "node:path";
import { GSOD_SOURCE as SOURCE } from "../datasets/gsod/addresses.js";
import { gsod } from "../datasets/gsod/dataset.js";
import { InputError, OptionError } from "../errors.js";
import { eachDocument, fileSource } from "../input/documents.js";
import { type Download, download, type RetryPolicy } from "../input/download.js";
import { listFiles } from "../input/walk.js";
import { readStationList } from "../stations/read-list.js";
import { sampled } from "../wording.js";
import { DEFAULTS } from "./options.js";

export interface FetchOptions extends Partial<RetryPolicy> {
  /** Takes the place of NOAA's scheme and host. */
  baseUrl?: string | undefined;
  onFile?: ((path: string, downloaded: boolean) => void) | undefined;
}

const RETRY_POLICY: RetryPolicy = { timeoutMs: DEFAULTS.timeoutSeconds * 1000, attempts: 5, backoffMs: 500 };

async function verifyRecordings(path: string): Promise<void> {
  let found = false;
  await eachDocument(fileSource(listFiles(path).files[0]!), async ({ name, head }) => {
    found ||= name !== path && gsod.recognises(head);
  });
  if (!found) throw new InputError("it is no archive of GSOD recordings");
}

/** Fills FOLDER/locations and FOLDER/recordings from NOAA, and returns their paths. */
export async function fetchData(
  years: readonly number[],
  folder: string,
  options: FetchOptions = {},
): Promise<{ locations: string; recordings: string }> {
  const outside = years.filter((year) => year < SOURCE.firstYear || year > SOURCE.lastYear);
  if (outside.length > 0)
    throw new OptionError(`${SOURCE.coverage}, so there is no ${sampled(outside.map(String), 3)}. Choose other years.`);
  const base = (options.baseUrl ?? SOURCE.baseUrl).replace(/\/+$/, "");
  if (!/^https?:\/\//i.test(base) || !URL.canParse(base))
    throw new OptionError(`--base-url must be an http or https address, such as ${SOURCE.baseUrl}.`);

  const [locations, recordings] = [join(folder, "locations"), join(folder, "recordings")];
  const partials = join(folder, ".partial");
  const file = (remote: string, into: string, verify: Download["verify"]): Download => ({
    url: `${base}${remote}`,
    path: join(into, basename(remote)),
    partial: join(partials, basename(remote)),
    verify,
    hasChecksum: remote.endsWith(".gz"),
  });
  const files = [
    file(SOURCE.listPath, locations, async (path) => void (await readStationList(path, [gsod]))),
    ...years.map((year) => file(SOURCE.yearPath(year), recordings, verifyRecordings)),
  ];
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
