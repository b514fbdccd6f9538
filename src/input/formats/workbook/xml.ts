// Streams the XML parts of a workbook.
import { SaxesParser } from "saxes";
import type { ZipEntry } from "../../archives/container.js";
import { drain } from "../../files/chunks.js";
import { LIMITS } from "../../files/limits.js";

export type Attributes = Record<string, string | undefined>;

/** Tags come without their prefixes. Attributes keep theirs. */
export interface Listener {
  open?(tag: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(tag: string): void;
}

/** Yields after each piece of the part, with the share of it that has been read. */
export async function* parseXml(part: ZipEntry, { open, text, close }: Listener): AsyncIterable<number> {
  const [parser, decoder] = [new SaxesParser({ position: false }), new TextDecoder()];
  const local = (name: string): string => name.slice(name.indexOf(":") + 1);
  let depth = 0;
  parser.on("opentag", ({ name, attributes }) => {
    if (++depth > LIMITS.nesting) throw new Error(`its XML is nested over ${LIMITS.nesting} deep, which is the limit`);
    open?.(local(name), attributes as Attributes);
  });
  if (text) for (const event of ["text", "cdata"] as const) parser.on(event, text);
  parser.on("closetag", ({ name }) => {
    depth--;
    close?.(local(name));
  });
  let bytes = 0;
  for await (const chunk of part.open()) {
    parser.write(decoder.decode(chunk, { stream: true }));
    bytes += chunk.length;
    yield bytes / part.bytes;
  }
  parser.close();
}

/** Reads a whole part. One that is absent counts as empty. */
export async function readXml(part: ZipEntry | undefined, listener: Listener): Promise<void> {
  if (part) await drain(parseXml(part, listener));
}
