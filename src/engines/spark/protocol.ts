// What passes between the driver and the executors, as lines of text.
import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { PartReport } from "../../input/scanner.js";
import type { Failure } from "../failure.js";
import type { Plan } from "../plan.js";

export const EXECUTOR_FILE = "rainrank-executor.mjs";
export const JOB_FILE = "rainrank-job";

/** Marks our lines among whatever else spark-sql prints. */
export const RESULT_PREFIX = "rainrank:";

/** In place of a byte offset, for the pieces of a file that travels whole. */
export const WHOLE = -1;

export interface SparkFile {
  /** Its path as Spark reports it, decoded, and without the scheme if it is local. */
  key: string;
  /** The input under which it is read. Spark also sends it under any other input that holds it. */
  root: number;
  /** What messages call it. */
  name: string;
  bytes: number;
  isAside?: boolean | undefined;
  /** The start of a large plain file, which Spark may then cut at line ends. */
  head?: Uint8Array | undefined;
}

export interface SparkJob {
  plan: Plan;
  files: SparkFile[];
}

export type Message =
  | { items: unknown[] }
  | { reports: PartReport[]; file: string }
  | { failure: Failure }
  | { head: Uint8Array; file: string };

const ARRAYS = { Int32Array, Float64Array, Uint8Array };

/** JSON that keeps typed arrays, sets and maps. V8's own format would tie every executor to the driver's Node version. */
export function encode(value: unknown): string {
  const json = JSON.stringify(value, function (this: Record<string, unknown>, key, plain) {
    const original = this[key];
    if (original instanceof Set) return { $: "Set", data: [...original] };
    if (original instanceof Map) return { $: "Map", data: [...original] };
    if (!ArrayBuffer.isView(original)) return plain;
    const type = Object.entries(ARRAYS).find(([, array]) => original instanceof array)![0];
    return { $: type, data: Buffer.from(original.buffer, original.byteOffset, original.byteLength).toString("base64") };
  });
  return deflateRawSync(json, { level: 1 }).toString("base64");
}

export function decode<Value>(text: string): Value {
  return JSON.parse(inflateRawSync(Buffer.from(text, "base64")).toString(), (_, value) => {
    if (value?.$ === undefined) return value;
    if (value.$ === "Set") return new Set(value.data);
    if (value.$ === "Map") return new Map(value.data);
    return new ARRAYS[value.$ as keyof typeof ARRAYS](new Uint8Array(Buffer.from(value.data, "base64")).buffer);
  });
}

export function fileKey(uri: string): string {
  return decodeURIComponent(uri).replace(/^file:\/+/, "/");
}
