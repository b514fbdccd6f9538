// Reads each waypoint, route point and track point of a GPX file as a record.
import { SaxesParser } from "saxes";
import { InputError } from "../../../errors.js";
import { inMegabytes, LIMITS } from "../../files/limits.js";
import type { Problem } from "../../problem.js";
import type { StoredGrid } from "../stored-grid.js";
import { type Entry, type LayerFile, recordGrid } from "./records.js";

const POINTS = new Map([
  ["wpt", "waypoint"],
  ["rtept", "route"],
  ["trkpt", "track"],
]);

const NUMBERS = new Set(["ele", "magvar", "geoidheight", "sat", "hdop", "vdop", "pdop", "speed", "course"]);

function numberOrText(text: string): number | string {
  return Number.isFinite(Number(text)) ? Number(text) : text;
}

function decoderFor({ head, encoding }: LayerFile): InstanceType<typeof TextDecoder> {
  const label = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(head.toString("latin1", 0, 200))?.[1];
  // UTF-16, and an encoding that the user named, have been turned into UTF-8 by now.
  return new TextDecoder(encoding || label === undefined || /^utf/i.test(label) ? "utf-8" : label);
}

/** The parser knows only XML's own five entities, and never reads a document type. */
async function* entriesOf(layer: LayerFile): AsyncIterable<Entry[]> {
  const { name: file, open } = layer;
  const [parser, decoder] = [new SaxesParser(), decoderFor(layer)];
  const path: string[] = [];
  const entries: Entry[] = [];
  let point: Entry | undefined;
  let pointDepth = 0;
  let [text, parentName] = ["", ""];
  let bytesInPoint = 0;
  const fail = (problem: string): never => {
    throw new InputError(problem, { file, line: parser.line });
  };

  parser.on("error", ({ message }) =>
    fail(`this GPX file is damaged (${message.replace(/^[\d:]+ |\.$/g, "")}). Export or copy it again.`),
  );
  parser.on("opentag", ({ name, attributes }) => {
    const tag = name.slice(name.indexOf(":") + 1);
    if (path.push(tag) > LIMITS.nesting)
      fail(`it is nested over ${LIMITS.nesting} deep, which is the limit. Check the file.`);
    text = "";
    if (path.length === 2) parentName = "";
    if (point || !POINTS.has(tag) || path.includes("extensions")) return;
    const place = [attributes.lon, attributes.lat].map((value) => Number(String(value).trim() || Number.NaN));
    const fields = {
      time: null,
      ele: null,
      name: null,
      kind: POINTS.get(tag),
      ...(parentName && { track: parentName }),
    };
    point = { line: parser.line, fields, point: place };
    if (!place.every(Number.isFinite)) point.problem = `this ${tag} lacks a number in lat or lon`;
    pointDepth = path.length;
  });
  for (const event of ["text", "cdata"] as const) parser.on(event, (more) => (text += more));
  parser.on("closetag", () => {
    const [depth, tag, value] = [path.length, path.pop()!, text.trim()];
    text = "";
    if (!point) {
      if (depth === 3 && tag === "name") parentName = value;
      bytesInPoint = 0;
    } else if (depth === pointDepth) {
      entries.push(point);
      [point, bytesInPoint] = [undefined, 0];
    } else if (value !== "") {
      // An extension, such as a heart rate, goes by its own tag unless the point has that already.
      const name = depth > pointDepth + 1 && point.fields[tag] ? `${path.at(-1)}.${tag}` : tag;
      point.fields[name] = NUMBERS.has(tag) ? numberOrText(value) : value;
    }
  });

  for await (const chunk of open()) {
    bytesInPoint += chunk.length;
    if (bytesInPoint > LIMITS.recordBytes)
      fail(`an element is over the limit of ${inMegabytes(LIMITS.recordBytes)}. Check the file.`);
    parser.write(decoder.decode(chunk, { stream: true }));
    yield entries.splice(0);
  }
  parser.close();
}

export function readLayer(file: LayerFile): Promise<StoredGrid | Problem> {
  return recordGrid(file, () => entriesOf(file));
}
