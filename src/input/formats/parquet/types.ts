// From a Parquet column's stored values to cells. hyparquet's own conversions pass through doubles and Dates, which lose
// digits, so it is asked for the stored values.
import { isUtf8 } from "node:buffer";
import type { ParquetParsers, SchemaElement } from "hyparquet";
import { quoted } from "../../../wording.js";
import { localClock } from "../../time/clock.js";
import { type Cell, numberCell } from "../grid.js";
import { dateText, dateTimeText, durationText, splitSeconds, utcText } from "../time-text.js";
import type { Hint } from "./hints.js";
import { periodWriter } from "./periods.js";

export interface ColumnType {
  /** The column's schema as hyparquet is to see it. */
  elements: SchemaElement[];
  parsers?: Partial<ParquetParsers> | undefined;
  /** Never given an empty value. */
  toCell(value: unknown): Cell;
  /** Set where `toCell` leaves ordinary numbers as they are. */
  isNumber?: boolean;
  warning?: string | undefined;
}

const PER_SECOND: Readonly<Record<string, bigint>> = { MILLIS: 1000n, MICROS: 1_000_000n, NANOS: 1_000_000_000n };

function untyped({ converted_type: _, logical_type: __, ...element }: SchemaElement): SchemaElement {
  return element;
}

/** The number with the fewest digits that has the same `bits` leading bits, so that 0.1 does not become 0.10000000149. */
function shortest(value: number, bits: number): Cell {
  if (!Number.isFinite(value) || (Number.isInteger(value) && Math.abs(value) <= 2 ** bits)) return numberCell(value);
  const halfStep = 2 ** (Math.floor(Math.log2(Math.abs(value))) - bits);
  for (let digits = Math.floor((bits - 1) * Math.log10(2)); ; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.abs(short - value) < halfStep) return short;
  }
}

function decimalCell(stored: number | bigint | Uint8Array, scale: number): Cell {
  const whole =
    stored instanceof Uint8Array
      ? BigInt.asIntN(8 * stored.length, BigInt(`0x0${Buffer.from(stored).toString("hex")}`))
      : BigInt(stored);
  const digits = String(whole < 0n ? -whole : whole).padStart(scale + 1, "0");
  const text = `${whole < 0n ? "-" : ""}${scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits}`;
  return { value: Number(text), text };
}

/** Older writers store text as plain bytes. Bytes that are no text are shown in hexadecimal. */
function bytesText(stored: Uint8Array): string {
  const bytes = Buffer.from(stored);
  return bytes.toString(isUtf8(bytes) && !bytes.some((byte) => byte < 9) ? "utf8" : "hex");
}

function intervalText(stored: Uint8Array): string {
  const [months, days, millis] = [0, 4, 8].map((at) => Buffer.from(stored).readUInt32LE(at)) as [
    number,
    number,
    number,
  ];
  return months > 0 ? `P${months}M${days}DT${millis / 1000}S` : durationText(BigInt(days * 86_400_000 + millis), 1000n);
}

function jsonText(value: unknown): string {
  return JSON.stringify(value, (_, part) => {
    if (typeof part === "bigint") return Number.isSafeInteger(Number(part)) ? Number(part) : String(part);
    return part instanceof Uint8Array ? bytesText(part) : (part ?? null);
  });
}

function plainCell(value: unknown): Cell {
  if (typeof value === "number" || typeof value === "bigint") return numberCell(value);
  return value instanceof Uint8Array ? bytesText(value) : typeof value === "object" ? jsonText(value) : String(value);
}

/** Gives the minutes ahead of UTC at a second since 1970. Undefined for an unknown zone. */
function offsetsOf(zone: string): ((seconds: number) => number) | undefined {
  const [, sign, hours, minutes = 0] = /^(?:UTC)?([+-])(\d\d):?(\d\d)?$/.exec(zone) ?? [];
  if (sign) return () => Number(`${sign}1`) * (60 * Number(hours) + Number(minutes));
  try {
    const clock = localClock(zone);
    return (seconds) => {
      const minute = Math.floor(seconds / 60);
      // Intl throws beyond the range of a Date.
      return Math.abs(minute) < 1e11 ? clock(minute) - minute : 0;
    };
  } catch {
    return undefined;
  }
}

function timestampType(name: string, perSecond: bigint, zone: string | null): Pick<ColumnType, "toCell" | "warning"> {
  const offsetAt = zone === null ? () => undefined : offsetsOf(zone);
  return {
    toCell(count: bigint) {
      const [seconds, nanos] = splitSeconds(count, perSecond);
      if (offsetAt && zone !== "UTC") return dateTimeText(seconds, nanos, offsetAt(seconds)).replace(" ", "T");
      return utcText(seconds, nanos);
    },
    warning: offsetAt
      ? undefined
      : `the column ${quoted(name)} has the unknown time zone ${quoted(zone!)}, so its times are in UTC. Name the zone with --timezone.`,
  };
}

const NESTED_PARSERS: Partial<ParquetParsers> = {
  dateFromDays: dateText,
  timestampFromMilliseconds: (count) => dateTimeText(...splitSeconds(count, PER_SECOND.MILLIS!)),
  timestampFromMicroseconds: (count) => dateTimeText(...splitSeconds(count, PER_SECOND.MICROS!)),
  timestampFromNanoseconds: (count) => dateTimeText(...splitSeconds(count, PER_SECOND.NANOS!)),
};

/** A list, map or struct becomes JSON. */
function nestedType(elements: readonly SchemaElement[]): ColumnType {
  return {
    elements: elements.map((one) => (/INTERVAL|BSON/.test(one.converted_type ?? "") ? untyped(one) : one)),
    parsers: NESTED_PARSERS,
    toCell: plainCell,
  };
}

/** Takes the schema's elements of one column, which are several if it is nested. */
export function columnType(elements: readonly SchemaElement[], hint: Hint): ColumnType {
  const element = elements[0]!;
  if (elements.length > 1 || element.repetition_type === "REPEATED") return nestedType(elements);
  const { name, type, logical_type: logical, converted_type: converted = "" } = element;
  const [kind, unit = ""] = [logical?.type ?? converted.split("_")[0], converted.split("_")[1]];
  const perSecond = PER_SECOND[logical && "unit" in logical ? logical.unit : unit]!;
  const stored = (toCell: ColumnType["toCell"]): ColumnType => ({ elements: [untyped(element)], toCell });

  if (kind === "DECIMAL") {
    const scale = (logical?.type === "DECIMAL" ? logical.scale : element.scale) ?? 0;
    return stored((value: bigint) => decimalCell(value, scale));
  }
  if (kind === "DATE") return stored(dateText);
  if (kind === "TIME") return stored((count: bigint) => durationText(BigInt(count), perSecond));
  if (kind === "TIMESTAMP") {
    const isLocal = logical?.type === "TIMESTAMP" && !logical.isAdjustedToUTC;
    const zone = isLocal ? null : (hint.zone ?? (hint.zone === null && !logical ? null : "UTC"));
    return { elements: [untyped(element)], ...timestampType(name, perSecond, zone) };
  }
  if (type === "INT96") {
    const timestamp = timestampType(name, PER_SECOND.NANOS!, hint.zone === undefined ? "UTC" : hint.zone);
    return { elements: [untyped(element)], parsers: { timestampFromNanoseconds: (count) => count }, ...timestamp };
  }
  if (converted === "INTERVAL") return stored(intervalText);
  if (kind === "JSON" || kind === "BSON") return stored(bytesText);
  if (type === "INT64" && hint.perSecond) return stored((count: bigint) => durationText(count, hint.perSecond!));
  if (type === "INT64" && hint.frequency) {
    const write = periodWriter(hint.frequency);
    return stored(write ?? ((count) => `period ${count} of ${hint.frequency}`));
  }
  if (type === "FLOAT" || kind === "FLOAT16")
    return { elements: [element], toCell: (value: number) => shortest(value, type === "FLOAT" ? 24 : 11) };
  return {
    elements: [element],
    toCell: plainCell,
    isNumber: type === "DOUBLE" || type === "INT32" || type === "INT64",
  };
}
