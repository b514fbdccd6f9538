// Whether a new result of enrich holds all that the old one did.
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { HEAD_BYTES } from "../input/files/chunks.js";
import { firstBytes } from "../input/files/walk.js";

async function checksumOf(path: string, signal: AbortSignal | undefined): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path, { signal })) hash.update(chunk);
  return hash.digest("hex");
}

/** The rows of an enriched file, header first. */
async function* rowsOf(path: string, signal: AbortSignal | undefined): AsyncGenerator<string[], undefined> {
  const { parse } = await import("csv-parse");
  const delimiter = /region(?:_added\d*)?"?([^"])"?region_method/.exec(firstBytes(path, HEAD_BYTES))?.[1] ?? ",";
  const parser = parse({ delimiter, bom: true, relax_column_count: true, relax_quotes: true });
  const source = createReadStream(path, { signal }).on("error", (error) => parser.destroy(error));
  try {
    yield* source.pipe(parser);
  } finally {
    source.destroy();
  }
}

/** The names of the columns that came from the input. Each has its number among the columns of that name. */
function copiedColumns(header: readonly string[] = []): string[] {
  const names = header.slice(0, header.findLastIndex((name) => /^region_method(?:_added\d*)?$/.test(name)) - 1);
  return names.map((name, i) => `${names.slice(0, i).filter((other) => other === name).length} ${name}`);
}

/** Whether each row of the old file is in the new one, in the same order. The columns that enrich adds may differ. */
export async function holdsRowsOf(newPath: string, oldPath: string, signal: AbortSignal | undefined): Promise<boolean> {
  const [fresh, old] = [rowsOf(newPath, signal), rowsOf(oldPath, signal)];
  try {
    // Most reruns write the same bytes, and parsing both files takes ten times as long as the run.
    if ((await checksumOf(newPath, signal)) === (await checksumOf(oldPath, signal))) return true;
    const columns = copiedColumns((await fresh.next()).value);
    const places = copiedColumns((await old.next()).value).map((column) => columns.indexOf(column));
    let wanted = (await old.next()).value;
    for await (const row of fresh) {
      if (wanted === undefined) break;
      if (places.every((place, i) => (row[place] ?? "") === (wanted![i] ?? ""))) wanted = (await old.next()).value;
    }
    return wanted === undefined;
  } catch {
    // A file that cannot be compared must not be given up.
    return false;
  } finally {
    await Promise.all([fresh.return(undefined), old.return(undefined)]);
  }
}
