// Reads the files that are needed whole: regions and headers.
import { InputError } from "../errors.js";
import { archiveReader } from "./archives/readers.js";
import { type Document, eachDocument, fileSource } from "./documents.js";
import { unreadFormat } from "./files/binary-formats.js";
import { collect, readHead } from "./files/chunks.js";
import { inMegabytes, LIMITS } from "./files/limits.js";
import { listAllFiles } from "./files/walk.js";
import { formatProblem, refusal } from "./problem.js";
import { decodeFile, decodeText, mayBeText } from "./text/encoding.js";

export function tooLarge(file: string): InputError {
  return new InputError(`it is over the limit of ${inMegabytes(LIMITS.wholeFileBytes)}. Check the path.`, { file });
}

async function documentText({ name, head, chunks }: Document): Promise<string> {
  const format = unreadFormat(head);
  if (format)
    throw new InputError(`it is in ${format} format, which rainrank does not read. Give plain text.`, { file: name });
  const problem = formatProblem(head);
  if (problem) throw refusal(problem, name);
  const bytes = await collect(chunks, LIMITS.wholeFileBytes);
  if (bytes) return decodeText(bytes);
  throw tooLarge(name);
}

/** The bytes of each document at a path, by name, except those that `takes` reads itself. */
export async function readWhole(
  path: string,
  takes: (document: Document) => Promise<boolean>,
): Promise<Map<string, Buffer>> {
  const documents = new Map<string, Buffer>();
  let room: number = LIMITS.wholeFileBytes;
  for (const file of listAllFiles(path).files) {
    if (file.bytes > room && !archiveReader(await readHead(file.path))) throw tooLarge(file.path);
    await eachDocument({ ...fileSource(file), raw: true }, async (document) => {
      if (await takes(document)) return;
      const { name, chunks } = document;
      const bytes = await collect(chunks, room);
      if (!bytes) throw tooLarge(name);
      room -= bytes.length;
      documents.set(name, bytes);
    });
  }
  return documents;
}

/** Decodes a whole file, in the encoding that the user named if there is one. */
export async function decodeFileAs(
  encoding: string | undefined,
  bytes: Buffer,
  file: string,
): Promise<{ text: string; warnings: string[] }> {
  if (encoding === undefined || !mayBeText(bytes, encoding)) return { text: decodeFile(bytes), warnings: [] };
  return (await import("./text/named-encoding.js")).decodeWhole(encoding, bytes, file);
}

/** The text of one file, which may be compressed. */
export async function readText(path: string, encoding?: string): Promise<{ text: string; warnings: string[] }> {
  const [file] = listAllFiles(path).files;
  if (file?.path !== path) throw new InputError("this is a folder. Name a file in it.", { file: path });
  if (file.bytes > LIMITS.wholeFileBytes && !archiveReader(await readHead(path))) throw tooLarge(path);
  let found: { text: string; warnings: string[] } | undefined;
  await eachDocument(fileSource(file, { encoding }), async (document) => {
    if (found) throw new InputError("this holds several files. Give one, as plain text.", { file: path });
    const text = await documentText(document);
    found = { text, warnings: (document.chunkWarnings?.() ?? []).map((warning) => `${path}: ${warning}`) };
  });
  return found ?? { text: "", warnings: [] };
}
