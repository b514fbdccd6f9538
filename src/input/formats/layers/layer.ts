// The formats that are lists of records, not rows under a header: JSON, GPX and shapefiles.
import { hasMagic, SHAPEFILE_MAGIC } from "../../files/binary-formats.js";
import type { Problem } from "../../problem.js";
import type { StoredGrid } from "../stored-grid.js";
import type { LayerFile } from "./records.js";

export interface LayerFormat {
  /** What messages call a file of it. */
  kind: string;
  load(): Promise<{ readLayer(file: LayerFile): Promise<StoredGrid | Problem> }>;
}

const JSON_START = /^(?:\xef\xbb\xbf)?\s*(?:\{\s*(?:"(?:[^"\\]|\\.)*"\s*:|\})|\[\s*(?:\{|\[\s*["\d[n-]|\]\s*$))/;
const GPX_START = /^(?:\xef\xbb\xbf)?\s*(?:<\?[^>]*>\s*|<!--(?:(?!-->).)*-->\s*)*<(?:!DOCTYPE\s+|\w+:)?gpx[\s>[]/s;

export function layerFormat(head: Buffer): LayerFormat | undefined {
  if (hasMagic(head, SHAPEFILE_MAGIC)) return { kind: "shapefile", load: () => import("./shapefile-points.js") };
  const start = head.toString("latin1", 0, 4096);
  if (JSON_START.test(start.replace("\x1e", ""))) return { kind: "JSON file", load: () => import("../json/json.js") };
  if (GPX_START.test(start)) return { kind: "GPX file", load: () => import("./gpx.js") };
  return undefined;
}
