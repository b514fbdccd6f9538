// How a run knows the unedited files of the run before it: the JSON files list the checksums of what was written with
// them. That needs no extra file in OUTPUT, and still works after the folder has been copied.
import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";

/** Each JSON file, and the files that it lists. `rainrank stations` writes no summary.json. */
const LISTS = { "audit.geojson": /^audit(?:\.new)?\.(?:csv|geojson)$/, "summary.json": /./ };

const CHECKSUMS = /,\s*"checksums": ?(\{[^{}]*\})(?=\n?\}\n$)/;
const RUNTIME = /"runtimeSeconds": [\d.]+/;
/** rainrank writes nothing larger, because Node has no longer strings. */
const MOST_BYTES = 500_000_000;

/** It leaves out the list of checksums and the runtime, so that equal results have equal checksums. */
function checksumOf(name: string, text: string): string {
  const content = name in LISTS ? text.replace(CHECKSUMS, "").replace(RUNTIME, "") : text;
  return createHash("sha256").update(content).digest("hex").slice(0, 16);
}

function textOf(path: string): string {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size < MOST_BYTES ? readFileSync(path, "utf8") : "";
  } catch {
    return "";
  }
}

/** The same files, with "checksums" as the last key of each JSON file. */
export function withChecksums(files: Readonly<Record<string, string>>): Record<string, string> {
  const sums = Object.entries(files).map(([name, text]) => [name, checksumOf(name, text)] as const);
  const result = { ...files };
  for (const [name, listed] of Object.entries(LISTS)) {
    const list = JSON.stringify(Object.fromEntries(sums.filter(([other]) => listed.test(other))));
    if (files[name]) result[name] = files[name].replace(/\n?\}\n$/, (end) => `,\n  "checksums": ${list}${end}`);
  }
  return result;
}

/** Returns the test of whether a file in the folder is as a run wrote it, or the same as its replacement. */
export function uneditedIn(folder: string): (name: string, replacement: string | undefined) => boolean {
  const lists = Object.keys(LISTS).map((name) => CHECKSUMS.exec(textOf(join(folder, name)))?.[1] ?? "");
  return (name, replacement) => {
    const sum = checksumOf(name, textOf(join(folder, name)));
    if (lists.some((list) => list.includes(`"${name}":"${sum}"`))) return true;
    return replacement !== undefined && sum === checksumOf(name, replacement);
  };
}

/** A page that has no JSON file beside it carries its own checksum, in a comment at its end. */
export function signedPage(page: string): string {
  return `${page}<!-- checksum ${checksumOf("", page)} -->\n`;
}

export function isUneditedPage(path: string): boolean {
  const text = textOf(path);
  return text === signedPage(text.slice(0, text.lastIndexOf("<!-- checksum ")));
}
