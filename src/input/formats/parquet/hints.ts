// What Parquet's own types cannot say, and Arrow and pandas therefore note in a file's metadata.
import { Type, tableFromIPC } from "@uwdata/flechette";
import type { FileMetaData } from "hyparquet";

export interface Hint {
  /** Of a timestamp. Null where it is stated to have none. */
  zone?: string | null | undefined;
  /** Of a duration: its steps in a second. */
  perSecond?: bigint | undefined;
  /** Of a pandas period, such as "M" or "W-SUN". */
  frequency?: string | undefined;
}

/** In the order of Arrow's units. */
const PER_SECOND = { s: 1n, ms: 1000n, us: 1_000_000n, ns: 1_000_000_000n };

function arrowHints(base64: string): [string, Hint][] {
  const { fields } = tableFromIPC(new Uint8Array(Buffer.from(base64, "base64"))).schema;
  return fields.map(({ name, type: stated, metadata }) => {
    const type = stated.typeId === Type.Dictionary ? stated.dictionary : stated;
    if (type.typeId === Type.Timestamp) return [name, { zone: type.timezone || null }];
    if (type.typeId === Type.Duration) return [name, { perSecond: Object.values(PER_SECOND)[type.unit] }];
    const isPeriod = metadata?.get("ARROW:extension:name") === "pandas.period";
    return [name, isPeriod ? { frequency: JSON.parse(metadata!.get("ARROW:extension:metadata")!).freq } : {}];
  });
}

interface PandasColumn {
  name: string;
  field_name?: string;
  numpy_type?: string;
  metadata?: { timezone?: string } | null;
}

function pandasHints(json: string): [string, Hint][] {
  return (JSON.parse(json).columns as PandasColumn[]).map(({ name, field_name, numpy_type = "", metadata }) => {
    const [, kind, unit = ""] = /^(period|timedelta64)\[(.+)\]$/.exec(numpy_type) ?? [];
    const hint = {
      zone: metadata?.timezone,
      perSecond: kind === "timedelta64" ? PER_SECOND[unit as keyof typeof PER_SECOND] : undefined,
      frequency: kind === "period" ? unit : undefined,
    };
    return [field_name ?? name, hint];
  });
}

/** By the name of the column. Arrow's note is preferred, because tools that rewrite a file keep it up to date. */
export function hintsOf({ key_value_metadata = [] }: FileMetaData): Map<string, Hint> {
  const hints = new Map<string, Hint>();
  for (const [key, read] of [
    ["pandas", pandasHints],
    ["ARROW:schema", arrowHints],
  ] as const) {
    const text = key_value_metadata.find((entry) => entry.key === key)?.value;
    try {
      for (const [name, hint] of text ? read(text) : []) hints.set(name, hint);
    } catch {
      // The notes are optional, and a newer Arrow may have types that this one lacks.
    }
  }
  return hints;
}
