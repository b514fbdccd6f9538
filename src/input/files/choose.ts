// Chooses the files of a folder or an archive that hold rows, so that no row is read twice.
import { InputError } from "../../errors.js";
import { counted, sampled } from "../../wording.js";
import { coreFiles } from "./darwin-core.js";
import { liveFiles } from "./delta-log.js";

export interface Choice {
  /** The names to read. */
  names: Set<string>;
  /** Those of them that only describe the data if they turn out to be JSON or a layer of points. */
  aside: Set<string>;
  warnings: string[];
}

/** The files and their folder or archive. Names are paths from there, with forward slashes. */
export interface Contents {
  place: string;
  names: readonly string[];
  /** Asked only for names that pass `isGuide`. */
  read(name: string): Buffer;
}

type Rule = (contents: Contents, warn: (text: string) => void) => readonly string[];

const DELTA_LOG = /(?<=^|\/)_delta_log\/(?=\d{20}\.[^/]+$)/;
const DARWIN_META = /(?<=^|\/)meta\.xml$/;
const VERSIONED = {
  Iceberg: /(?<=^|\/)metadata\/(?:v\d+|\d+-[^/]+?)(?:\.gz)?\.metadata\.json(?:\.gz)?$/,
  Hudi: /(?<=^|\/)\.hoodie\//,
};

/** What Spark, Hadoop, Hive and Flink write while a job runs. */
const UNFINISHED =
  /(?:^|\/)(?:_temporary|_spark_metadata|_tmp\.[^/]*|\.(?:spark|hive)-staging[^/]*)\/|\._COPYING_$|\.inprogress(?:\.[^/]*)?$/;
/** Spark's reader passes over these. A name with = is a partition. */
const HIDDEN = /(?<=^|\/)(?:\.(?!\.?\/)|_[^=/]*(?:\/|$))/g;
const JOB_OUTPUT = /(?<=^|\/)(?:[^/]*=[^/]*\/)*part-(?:[mr]-)?\d{5}[^/]*$/;

const SHAPEFILE_PART = /\.(?:dbf|shx|prj|cpg|sb[nx]|fb[nx]|ai[nh]|qix|qpj|qmd|ixs|mxs|(?:\w+\.)?atx|shp\.xml)$/i;
const LAYER = /\.(?:(?:geo|nd)?json[ls]?|gpx|shp)(?:\.gz)?$/i;
const TABLE = /(?:\.(?:[ctp]sv|tab|txt|dat|op|dly|parquet|xls[xmb]?|ods|zip|tar|tgz)|(?:^|\/)[^./]+)(?:\.gz)?$/i;
const NOTES =
  /(?:read_?me|licen[cs]e|citation|rights|notes|changelog|makefile|meta_?data|disclaimer|terms|about)[^/.]*(?:\.txt)?$|(?:^|\/)\.[^./]/i;
const METADATA = /(?:^|[/._-])(?:datapackage|meta(?:data)?|schema|manifest|summary|audit)\.(?:geo)?json$/i;

/** Whether a file may say which of the others to read. */
export function isGuide(name: string): boolean {
  return DELTA_LOG.test(name) || DARWIN_META.test(name);
}

/** Whether the other files decide how this one is read, so that it has to wait for the end of a tar file. */
export function dependsOnOthers(name: string): boolean {
  return [DARWIN_META, UNFINISHED, HIDDEN, SHAPEFILE_PART, LAYER].some((pattern) => name.search(pattern) >= 0);
}

/** The folders in which a pattern starts. Each ends in a slash, or is empty. */
function foldersWith(pattern: RegExp, names: readonly string[]): Set<string> {
  return new Set(names.flatMap((name) => (pattern.test(name) ? name.slice(0, name.search(pattern)) : [])));
}

function placeOf(place: string, folder: string): string {
  return folder ? `${place.replace(/\/$/, "")}/${folder.slice(0, -1)}` : place;
}

/** Drops all files in a folder but `kept`, which must all be there. */
function keepOnly(kept: ReadonlySet<string>, folder: string, { place, names }: Contents, guide: string): string[] {
  const present = new Set(names);
  const missing = [...kept].find((name) => !present.has(folder + name));
  if (missing !== undefined) {
    const problem = `${guide} names the file ${missing}, which is not in it. Download or copy it again.`;
    throw new InputError(problem, { file: placeOf(place, folder) });
  }
  return names.filter((name) => !name.startsWith(folder) || kept.has(name.slice(folder.length)));
}

const presentRowsOfDelta: Rule = ({ place, names, read }, warn) => {
  for (const folder of foldersWith(DELTA_LOG, names)) {
    const [log, table] = [`${folder}_delta_log/`, placeOf(place, folder)];
    const entries = names.flatMap((name) => (name.startsWith(log) ? name.slice(log.length) : []));
    const live = liveFiles(entries, (name) => read(log + name), table);
    if (live.size === 0) throw new InputError("this Delta table has no rows. Check the path.", { file: table });
    const kept = keepOnly(live, folder, { place, names, read }, "the log of this Delta table");
    const others = names.length - entries.length - kept.length;
    if (others > 0)
      warn(`${table}: skipped ${counted(others, "file")} that the Delta table's log does not list as current.`);
    names = kept;
  }
  return names;
};

const noOtherVersionedTable: Rule = ({ place, names }) => {
  for (const [format, pattern] of Object.entries(VERSIONED)) {
    const [folder] = foldersWith(pattern, names);
    if (folder === undefined) continue;
    const problem = `this is an Apache ${format} table, whose files also hold rows that were replaced or deleted. Export it as plain Parquet or CSV.`;
    throw new InputError(problem, { file: placeOf(place, folder) });
  }
  return names;
};

const coreOfDarwin: Rule = ({ place, names, read }, warn) => {
  for (const folder of foldersWith(DARWIN_META, names)) {
    const core = coreFiles(read(`${folder}meta.xml`).toString());
    if (core.length === 0) continue;
    names = keepOnly(new Set(core), folder, { place, names, read }, "the meta.xml of this Darwin Core archive");
    warn(`${placeOf(place, folder)}: read only ${sampled(core)}, the core of this Darwin Core archive.`);
  }
  return names;
};

/** People too start a name with _, so such a file is passed over only among the output of a job. */
const finishedOutput: Rule = ({ place, names }, warn) => {
  const outputs = foldersWith(JOB_OUTPUT, names);
  const isLeftOver = (name: string): boolean =>
    UNFINISHED.test(name) ||
    (outputs.size > 0 &&
      [...name.matchAll(HIDDEN)].some(({ index }) =>
        outputs.has(name.slice(0, index).replace(/(?:[^/]*=[^/]*\/)+$/, "")),
      ));
  const left = names.filter(isLeftOver);
  if (left.length > 0)
    warn(`${place}: skipped ${counted(left.length, "unfinished or hidden file")}, as Spark does: ${sampled(left, 1)}.`);
  return names.filter((name) => !isLeftOver(name));
};

/** A shapefile is read through its .shp. */
export function withoutShapefileParts(names: readonly string[]): readonly string[] {
  const layers = new Set(names.filter((name) => /\.shp$/i.test(name)).map((name) => name.toLowerCase()));
  if (layers.size === 0) return names;
  const isPart = (name: string): boolean =>
    SHAPEFILE_PART.test(name) && layers.has(name.replace(SHAPEFILE_PART, ".shp").toLowerCase());
  return names.filter((name) => !isPart(name));
}

/** JSON and layers beside other tables describe them or repeat them, far more often than they add rows. */
function asideAmong(names: readonly string[]): string[] {
  const layers = new Set(names.flatMap((name) => (LAYER.test(name) ? name.replace(LAYER, ".txt") : [])));
  if (names.some((name) => TABLE.test(name) && !NOTES.test(name) && !layers.has(name)))
    return names.filter((name) => !TABLE.test(name));
  const hasData = names.some((name) => LAYER.test(name) && !METADATA.test(name));
  return hasData ? names.filter((name) => METADATA.test(name)) : [];
}

export function chooseFiles(contents: Contents): Choice {
  const warnings: string[] = [];
  let { names } = contents;
  for (const rule of [presentRowsOfDelta, noOtherVersionedTable, coreOfDarwin, finishedOutput])
    names = rule({ ...contents, names }, (text) => warnings.push(text));
  names = withoutShapefileParts(names);
  return { names: new Set(names), aside: new Set(asideAmong(names)), warnings };
}
