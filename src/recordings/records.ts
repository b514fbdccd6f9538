import type { Station } from "../stations/station.js";
import type { MultiDay } from "./store.js";

export interface RecordedYear {
  year: number;
  /** Packed, see day.ts. */
  days: Int32Array;
  /** See `StationYear`. */
  hours?: Uint8Array | undefined;
  multiDay?: MultiDay[] | undefined;
}

/** Everything that one station recorded. */
export interface StationRecord {
  id: string;
  /** Absent when the id is in no list and got its state from a related id. */
  station: Station | undefined;
  /** In order. */
  years: RecordedYear[];
}
