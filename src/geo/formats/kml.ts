// KML. Its XML is streamed, and each placemark is built as a small document for togeojson. The parser knows only XML's
// own five entities, and never reads a document type.
import { kml } from "@tmcw/togeojson";
import { DOMImplementation, type Element } from "@xmldom/xmldom";
import type { Feature } from "geojson";
import { SaxesParser } from "saxes";
import { InputError } from "../../errors.js";
import type { Layer } from "../../input/crs/layer.js";
import { LIMITS } from "../../input/files/limits.js";
import { decodeFileAs } from "../../input/whole-files.js";
import { counted, grouped, quoted } from "../../wording.js";
import { checkFeatureCount } from "./features.js";

/** Elements that say how a placemark is drawn. togeojson would make properties of them. */
const LOOKS = new Set(["Style", "StyleMap", "styleUrl", "visibility", "open"]);

/** The encoding that the file declares, unless that is a form of Unicode, which shows in its bytes. */
function declaredEncoding(bytes: Buffer, file: string): string | undefined {
  const label = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(bytes.toString("latin1", 0, 200))?.[1];
  try {
    return label === undefined || /^utf/i.test(label) ? undefined : new TextDecoder(label).encoding;
  } catch {
    throw new InputError(`its encoding ${quoted(label!)} is unknown. Pass --encoding, or save it as UTF-8.`, { file });
  }
}

/** Google Earth allows spaces around commas. togeojson would drop such a point, or any faulty one, without a word. */
function tidyPoints(text: string, isRing: boolean, fail: (problem: string) => never): string {
  const points = text.trim().replace(/\s+/g, " ").replace(/ ?, ?/g, ",");
  const each = points === "" ? [] : points.split(" ");
  for (const point of each) {
    const numbers = point
      .replace(/,$/, "")
      .split(",", 4)
      .map((number) => Number(number || Number.NaN));
    if (numbers.length < 2 || numbers.length > 3 || !numbers.every(Number.isFinite))
      fail(`${quoted(point)} is no longitude and latitude. Mend or remove it.`);
  }
  if (isRing && each.length > 0 && each.length < 3) fail("a ring has fewer than three points. Mend or remove it.");
  return points;
}

/** `isRead` tells whether the address of a link is that of a file that is read anyway. */
export async function readKml(
  bytes: Buffer,
  file: string,
  isRead: (address: string) => boolean,
  encoding?: string,
): Promise<Layer> {
  const { text: xml, warnings } = await decodeFileAs(encoding ?? declaredEncoding(bytes, file), bytes, file);
  const placemarks = /<(?:[^\s<>:/]+:)*Placemark[\s/>]/g;
  for (let count = 1; placemarks.test(xml); count++) checkFeatureCount(count, file);
  const parser = new SaxesParser();
  const fail = (problem: string): never => {
    throw new InputError(problem, { file, line: parser.line });
  };
  const document = new DOMImplementation().createDocument(null, "");
  const features: Feature[] = [];
  /** The open elements of a placemark or a link. */
  const path: Element[] = [];
  let [depth, elements, links, text] = [0, 0, 0, ""];

  parser.on("error", ({ message }) =>
    fail(`this KML is damaged (${message.replace(/^[\d:]+ |\.$/g, "")}). Export or copy it again.`),
  );
  parser.on("opentag", ({ name, attributes }) => {
    const tag = name.slice(name.lastIndexOf(":") + 1) || name;
    if (++depth > LIMITS.nesting) fail(`it is nested over ${LIMITS.nesting} deep, which is the limit. Check the file.`);
    if (path.length === 0 && tag !== "Placemark" && tag !== "NetworkLink") return;
    if (++elements > LIMITS.placemarkElements)
      fail(`a placemark has over ${grouped(LIMITS.placemarkElements)} elements, which is the limit. Simplify it.`);
    // An author's <atom:name> must not pass for the placemark's name.
    const element = document.createElement(name.startsWith("atom:") || !/^[A-Za-z]+$/.test(tag) ? "other" : tag);
    if ("name" in attributes) element.setAttribute("name", attributes.name as string);
    path.push(element);
  });
  for (const event of ["text", "cdata"] as const) parser.on(event, (more) => (text += path.length > 0 ? more : ""));
  parser.on("closetag", () => {
    depth--;
    const [element, parent] = [path.pop(), path.at(-1)];
    if (!element) return;
    const { tagName } = element;
    const value = tagName === "coordinates" ? tidyPoints(text, parent?.tagName === "LinearRing", fail) : text.trim();
    text = "";
    if (value !== "") element.appendChild(document.createTextNode(value));
    if (tagName === "outerBoundaryIs") parent!.insertBefore(element, parent!.firstChild);
    else if (parent && !LOOKS.has(tagName)) parent.appendChild(element);
    if (parent) return;
    elements = 0;
    if (tagName === "NetworkLink") {
      if (!isRead(element.getElementsByTagName("href")[0]?.textContent ?? "")) links++;
      return;
    }
    document.appendChild(element);
    features.push(kml(document).features[0] as Feature);
    document.removeChild(element);
  });
  parser.write(xml.trimStart()).close();

  const unfollowed = `${file}: it has ${counted(links, "link")} to other files, which rainrank does not follow. Save what they show as KML.`;
  return { features, notes: [], warnings: links > 0 ? [...warnings, unfollowed] : warnings };
}
