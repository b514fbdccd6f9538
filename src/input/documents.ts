import { InputError, plainCause, RainrankError } from "../errors.js";
import { archiveReader, type Interest } from "./archives/readers.js";
import { hasMagic, unreadFormat } from "./files/binary-formats.js";
import {
  type Chunks,
  collect,
  drain,
  fileChunks,
  type Peeked,
  peek,
  type ReadOptions,
  readHead,
} from "./files/chunks.js";
import { inMegabytes, LIMITS } from "./files/limits.js";
import { type InputFile, isClutter, listFiles } from "./files/walk.js";
import type { Grid } from "./formats/grid.js";
import { decodeText, needsTranscoding, transcode } from "./text/encoding.js";
import { hasLongComments, withoutLongComments } from "./text/long-comments.js";

/** A plain file or a member of an archive, in an ASCII-compatible encoding, with lines that end in LF or CRLF. */
export interface Document extends Pick<Peeked, "head" | "chunks"> {
  name: string;
  /** Set for a format with typed cells. `head` and `chunks` then show its rows as CSV, for the readers of NOAA's layouts. */
  grid?: Grid | undefined;
  /** Comment lines that were cut off above its first line. */
  linesAbove?: number;
  warning?: string | undefined;
}

export interface Source {
  /** Set to get each document's bytes as they are, and not as text. */
  raw?: boolean;
  interest?: Interest | undefined;
  name: string;
  bytes: number;
  chunks: Chunks;
  /** Set when the bytes are a local file. */
  path?: string;
}

/** Whether a file that starts with these bytes is its own document, and so can be cut at any line end. */
export function isPlainText(head: Buffer): boolean {
  return !archiveReader(head) && !needsTranscoding(head) && !hasLongComments(head);
}

/** Hands each document in a source to `visit`, opening archives by their content. `visit` need not read to the end. */
export async function eachDocument(source: Source, visit: (document: Document) => Promise<void>): Promise<void> {
  const mostBytes = LIMITS.expansionAllowanceBytes + source.bytes * LIMITS.expansionRatio;
  const bytesInLayer: number[] = [];

  /** What the source itself threw, such as the reason for an abort, which can be any value. No archive is to blame. */
  let sourceFailure: { error: unknown } | undefined;

  async function* sourceChunks(): Chunks {
    try {
      yield* source.chunks;
    } catch (error) {
      sourceFailure = { error };
      throw error;
    }
  }

  async function* guarded<T>(items: AsyncIterable<T>, file: string, kind: string): AsyncIterable<T> {
    try {
      yield* items;
    } catch (error) {
      if (sourceFailure) throw sourceFailure.error;
      if (error instanceof RainrankError) throw error;
      const problem = `this ${kind} is truncated or corrupt (${plainCause(error).slice(0, 120)}). Download or copy it again.`;
      throw new InputError(problem, { file });
    }
  }

  async function* metered(chunks: Chunks, layer: number): Chunks {
    for await (const chunk of chunks) {
      bytesInLayer[layer] = (bytesInLayer[layer] ?? 0) + chunk.length;
      if (bytesInLayer[layer] > mostBytes) {
        const problem = `it expands over ${LIMITS.expansionRatio}-fold, which is the limit. If that is right, unpack it.`;
        throw new InputError(problem, { file: source.name });
      }
      yield chunk;
    }
  }

  async function open(name: string, chunks: Chunks, layer: number, warning?: string): Promise<void> {
    const peeked = await peek(chunks);
    try {
      const readArchive = archiveReader(peeked.head);
      if (!readArchive) {
        const text = source.raw
          ? peeked
          : await withoutLongComments(needsTranscoding(peeked.head) ? await peek(transcode(peeked)) : peeked);
        await visit({ ...text, name, warning });
        // A checksum comes last, so even a member that nobody wants is read through.
        if (layer > 0) await drain(peeked.chunks);
        return;
      }
      if (layer >= LIMITS.archiveLayers) {
        const problem = `archives are nested over ${LIMITS.archiveLayers} deep, which is the limit. Unpack it.`;
        throw new InputError(problem, { file: source.name });
      }
      const container = { name, path: layer === 0 ? source.path : undefined, interest: source.interest, mostBytes };
      const kind = hasMagic(peeked.head, "PAR1") ? "Parquet file" : /\.xls[xm]$/i.test(name) ? "workbook" : "archive";
      for await (const member of guarded(readArchive(peeked, container), name, kind)) {
        const content = metered(guarded(member.chunks, name, kind), layer);
        if (isClutter(member.name)) await drain(content);
        else await open(member.name ? `${name}:${member.name}` : name, content, layer + 1, member.warning);
      }
    } finally {
      await peeked.close();
    }
  }

  await open(source.name, sourceChunks(), 0);
}

export function fileSource({ path, bytes }: InputFile, options?: ReadOptions): Source {
  return { name: path, path, bytes, chunks: fileChunks(path, options) };
}

function tooLarge(file: string): InputError {
  return new InputError(`it is over the limit of ${inMegabytes(LIMITS.wholeFileBytes)}. Check the path.`, { file });
}

async function documentText({ name, head, chunks }: Document): Promise<string> {
  const format = unreadFormat(head);
  if (format)
    throw new InputError(`it is in ${format} format, which rainrank does not read. Give plain text.`, { file: name });
  const bytes = await collect(chunks, LIMITS.wholeFileBytes);
  if (bytes) return decodeText(bytes);
  throw tooLarge(name);
}

/** The bytes of each document at a path, by name. */
export async function readWhole(path: string): Promise<Map<string, Buffer>> {
  const documents = new Map<string, Buffer>();
  let room: number = LIMITS.wholeFileBytes;
  for (const file of listFiles(path).files) {
    if (file.bytes > room && !archiveReader(await readHead(file.path))) throw tooLarge(file.path);
    await eachDocument({ ...fileSource(file), raw: true }, async ({ name, chunks }) => {
      const bytes = await collect(chunks, room);
      if (!bytes) throw tooLarge(name);
      room -= bytes.length;
      documents.set(name, bytes);
    });
  }
  return documents;
}

/** The text of one file, which may be compressed. */
export async function readText(path: string, interest?: Interest): Promise<{ text: string; linesAbove: number }> {
  const [file] = listFiles(path).files;
  if (file?.path !== path) throw new InputError("this is a folder. Name a file in it.", { file: path });
  if (file.bytes > LIMITS.wholeFileBytes && !archiveReader(await readHead(path))) throw tooLarge(path);
  let found: { text: string; linesAbove: number } | undefined;
  await eachDocument({ ...fileSource(file), interest }, async (document) => {
    if (found) throw new InputError("this holds several files. Give one, as plain text.", { file: path });
    found = { text: await documentText(document), linesAbove: document.linesAbove ?? 0 };
  });
  return found ?? { text: "", linesAbove: 0 };
}
