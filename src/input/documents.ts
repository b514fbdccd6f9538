import { InputError, plainCause, RainrankError } from "../errors.js";
import type { Interest, Setting } from "./archives/container.js";
import { archiveKind, archiveReader } from "./archives/readers.js";
import { type Chunks, chunksOf, drain, fileChunks, type Peeked, peek, type ReadOptions } from "./files/chunks.js";
import { LIMITS } from "./files/limits.js";
import { type InputFile, isClutter } from "./files/walk.js";
import type { Grid } from "./formats/grid.js";
import { layerFormat } from "./formats/layers/layer.js";
import type { StoredGrid } from "./formats/stored-grid.js";
import { isProblem, type Problem, standIn } from "./problem.js";
import { mayBeText, needsTranscoding, transcode } from "./text/encoding.js";
import { hasLongComments, withoutLongComments } from "./text/long-comments.js";

/** A plain file or a member of an archive, in an ASCII-compatible encoding, with lines that end in LF or CRLF. */
export interface Document extends Pick<Peeked, "head" | "chunks"> {
  name: string;
  /** Set for a format with typed cells. `head` and `chunks` then show its rows as CSV, for the readers of NOAA's layouts. */
  grid?: Grid | undefined;
  /** The warnings of its grid or its encoding, once it has been read through `chunks`. */
  chunkWarnings?(): string[];
  /** Comment lines that were cut off above its first line. */
  linesAbove?: number;
  warning?: string | undefined;
}

export interface Source extends Pick<Setting, "isAside"> {
  /** Set to get each document's bytes as they are, and not as text. */
  raw?: boolean;
  interest?: Interest | undefined;
  /** Asked after the visit to the only document of a gzip file. If true, the rest is neither inflated nor checked. */
  leavesRest?(): boolean;
  /** The WHATWG label that the user gave. */
  encoding?: string | undefined;
  name: string;
  bytes: number;
  chunks: Chunks;
  /** Set when the bytes are a local file. */
  path?: string;
  /** Awaited often while the source is unpacked, with the share of it that is done where that is known. It may throw. */
  checkpoint?(share?: number): void | Promise<void>;
}

/** Whether a file that starts with these bytes is its own document, and so can be cut at any line end. */
export function isPlainText(head: Buffer): boolean {
  return !archiveReader(head) && !needsTranscoding(head) && !hasLongComments(head) && !layerFormat(head);
}

function joined(...warnings: (string | undefined)[]): string | undefined {
  return warnings.filter(Boolean).join(" ") || undefined;
}

/** Gives text the encoding and the line ends of a Document. `warnings` is complete once the text has been read. */
async function readable(
  bytes: Peeked,
  name: string,
  encoding: string | undefined,
): Promise<{ text: Peeked; warnings: string[] }> {
  const decoded =
    encoding !== undefined && mayBeText(bytes.head, encoding)
      ? (await import("./text/named-encoding.js")).decodeAs(encoding, bytes, name)
      : undefined;
  const text = decoded ? await peek(decoded.chunks) : bytes;
  return { text: needsTranscoding(text.head) ? await peek(transcode(text)) : text, warnings: decoded?.warnings ?? [] };
}

function setAside(kind: string): Problem {
  const message = `it is a ${kind} beside other tables, and is read only if it is named as an input`;
  return { kind: "otherContent", message, remedy: "Name the file itself." };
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

  async function checkpoint(share?: number): Promise<void> {
    try {
      await source.checkpoint?.(share);
    } catch (error) {
      sourceFailure = { error };
      throw error;
    }
  }

  function count(bytes: number, layer: number): void {
    bytesInLayer[layer] = (bytesInLayer[layer] ?? 0) + bytes;
    if (bytesInLayer[layer] <= mostBytes) return;
    const problem = `it expands over ${LIMITS.expansionRatio}-fold, which is the limit. If that is right, unpack it.`;
    throw new InputError(problem, { file: source.name });
  }

  async function* metered(chunks: Chunks, layer: number): Chunks {
    for await (const chunk of chunks) {
      count(chunk.length, layer);
      await checkpoint();
      yield chunk;
    }
  }

  function meteredGrid(grid: StoredGrid, file: string, kind: string, layer: number): Grid {
    let counted = 0;
    async function* batches(columns?: readonly number[]): ReturnType<Grid["batches"]> {
      let bytes = 0;
      for await (const batch of guarded(grid.batches(columns), file, kind)) {
        bytes += batch.bytes;
        // A grid that is read twice has not expanded twice.
        count(Math.max(0, bytes - counted), layer);
        counted = Math.max(bytes, counted);
        await checkpoint(layer === 0 ? batch.share : undefined);
        yield batch;
      }
    }
    return { ...grid, batches };
  }

  async function visitGrid(name: string, grid: Grid, warning: string | undefined): Promise<void> {
    const { csvView } = await import("./formats/csv-view.js");
    await visit({ ...csvView(grid, source.interest?.needs), grid, name, warning });
  }

  async function visitText(name: string, peeked: Peeked, layer: number, setting: Setting): Promise<void> {
    const { warning, isAside, sidecar } = setting;
    const { encoding } = source;
    const { text, warnings } = await readable(peeked, name, isAside && layerFormat(peeked.head) ? undefined : encoding);
    const format = layerFormat(text.head);
    if (!format) return visit({ name, warning, chunkWarnings: () => warnings, ...(await withoutLongComments(text)) });
    const refuse = (problem: Problem): Promise<void> =>
      visit({ name, head: standIn(problem), chunks: chunksOf(standIn(problem)) });
    if (isAside) return refuse(setAside(format.kind));
    const { openLayer } = await import("./formats/layers/open.js");
    const path = layer === 0 && text === peeked ? source.path : undefined;
    const grids = openLayer(format, { ...text, name, path, encoding, sidecar, checkpoint });
    for await (const grid of guarded(grids, name, format.kind)) {
      if (isProblem(grid)) await refuse(grid);
      else await visitGrid(name, meteredGrid(grid, name, format.kind, layer), joined(warning, ...warnings));
    }
  }

  async function open(name: string, chunks: Chunks, layer: number, setting: Setting): Promise<void> {
    const peeked = await peek(chunks);
    try {
      const readArchive = archiveReader(peeked.head);
      if (!readArchive) {
        await (source.raw ? visit({ ...peeked, name }) : visitText(name, peeked, layer, setting));
        // A checksum comes last, so even a member that nobody wants is read through.
        const isOnlyMember = layer === 1 && name === source.name;
        if (layer > 0 && !(isOnlyMember && source.leavesRest?.())) await drain(peeked.chunks);
        return;
      }
      if (layer >= LIMITS.archiveLayers) {
        const problem = `archives are nested over ${LIMITS.archiveLayers} deep, which is the limit. Unpack it.`;
        throw new InputError(problem, { file: source.name });
      }
      const path = layer === 0 ? source.path : undefined;
      const container = { name, path, interest: source.interest, raw: source.raw, mostBytes, checkpoint };
      const kind = archiveKind(peeked.head, name);
      for await (const member of guarded(readArchive(peeked, container), name, kind)) {
        const fullName = member.name ? `${name}:${member.name}` : name;
        const warning = joined(setting.warning, member.warning);
        if ("grid" in member) {
          await visitGrid(fullName, meteredGrid(member.grid, name, kind, layer), warning);
          continue;
        }
        const content = metered(guarded(member.chunks, name, kind), layer);
        if (isClutter(member.name)) await drain(content);
        else
          await open(fullName, content, layer + 1, { ...member, warning, isAside: setting.isAside || member.isAside });
      }
    } finally {
      await peeked.close();
    }
  }

  await open(source.name, sourceChunks(), 0, { isAside: source.isAside });
}

export interface SourceOptions extends ReadOptions, Pick<Source, "encoding"> {}

/** `onRead` is also the checkpoint, and is told of each byte of the file at most once. */
export function fileSource({ path, bytes, isAside }: InputFile, options: SourceOptions = {}): Source {
  let [read, reported] = [0, 0];
  const reach = (done: number): void | Promise<void> => {
    const news = Math.max(0, done - reported);
    reported += news;
    return options.onRead?.(news);
  };
  const onRead = (length: number): void | Promise<void> => {
    read += length;
    return reach(read);
  };
  const chunks = fileChunks(path, { start: options.start ?? 0, buffer: options.buffer, onRead });
  const checkpoint = (share = 0): void | Promise<void> => reach(Math.round(share * bytes));
  return { name: path, path, bytes, isAside, encoding: options.encoding, chunks, checkpoint };
}
