import { existsSync, readdirSync, rmdirSync } from "node:fs";
import { join } from "node:path";
import { InputError, OptionError } from "../errors.js";
import { eachDocument, fileSource } from "../input/documents.js";
import { type Download, download, type RetryPolicy } from "../input/download.js";
import { listFiles } from "../input/walk.js";
import { LayoutDetector } from "../recordings/detect.js";
import { readStationList } from "../stations/read-list.js";
import { sampled } from "../wording.js";
import { NOAA } from "./noaa.js";

export interface FetchOptions extends Partial<RetryPolicy> {
  /** Takes the place of NOAA's scheme and host. */
  baseUrl?: string | undefined;
  onFile?: ((path: string, downloaded: boolean) => void) | undefined;
}

const RETRY_POLICY: RetryPolicy = { timeoutMs: NOAA.timeoutSeconds * 1000, attempts: 5, backoffMs: 500 };

async function verifyRecordings(path: string): Promise<void> {
  const detector = new LayoutDetector();
  let found = false;
  await eachDocument(fileSource(listFiles(path).files[0]!), async ({ name, head }) => {
    found ||= name !== path && typeof detector.opening(head) === "object";
  });
  if (!found) throw new InputError("it is no archive of GSOD recordings");
}

/** Fills FOLDER/locations and FOLDER/recordings from NOAA, and returns their paths. */
export async function fetchData(
  years: readonly number[],
  folder: string,
  options: FetchOptions = {},
): Promise<{ locations: string; recordings: string }> {
  const outside = years.filter((year) => year < NOAA.firstYear || year > NOAA.lastYear);
  if (outside.length > 0)
    throw new OptionError(`${NOAA.coverage}, so there is no ${sampled(outside.map(String), 3)}. Choose other years.`);
  const base = (options.baseUrl ?? NOAA.baseUrl).replace(/\/+$/, "");
  if (!/^https?:\/\//i.test(base) || !URL.canParse(base))
    throw new OptionError(`--base-url must be an http or https address, such as ${NOAA.baseUrl}.`);

  const [locations, recordings, partials] = [
    join(folder, "locations"),
    join(folder, "recordings"),
    join(folder, ".partial"),
  ];
  const file = (remote: string, into: string, name: string, verify: Download["verify"]): Download => ({
    url: `${base}${remote}/${name}`,
    path: join(into, name),
    partial: join(partials, name),
    verify,
    hasChecksum: name.endsWith(".gz"),
  });
  const files = [
    file(NOAA.stationsPath, locations, "isd-history.csv", async (path) => void (await readStationList(path))),
    ...years.map((year) => file(NOAA.archivesPath, recordings, `${year}.tar.gz`, verifyRecordings)),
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
