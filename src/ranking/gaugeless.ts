// Station-years without any rain. Most have no gauge, and their zeros lower a state's averages.
import { greatest } from "d3-array";
import { amountOf } from "../recordings/day.js";
import type { RecordedYear, StationRecord } from "../recordings/records.js";
import type { RecordsByState } from "./climate.js";
import type { RankedState } from "./ranked-state.js";

export function hasRain({ days, multiDay }: RecordedYear): boolean {
  for (let slot = 0; slot < days.length; slot++) if (amountOf(days[slot]!) > 0) return true;
  return multiDay?.some(({ kind, value }) => kind === "amount" && value > 0) ?? false;
}

export function daysWithRain({ years }: StationRecord): number {
  let count = 0;
  for (const { days } of years) for (let slot = 0; slot < days.length; slot++) if (amountOf(days[slot]!) > 0) count++;
  return count;
}

/** Leaves out the rainless years for which `applies` is true. A state that loses all its stations stays, empty. */
export function withoutGaugeless(
  states: RecordsByState,
  applies: (record: StationRecord, year: RecordedYear) => boolean = () => true,
): { states: RecordsByState; stations: number } {
  let stations = 0;
  const keep = (record: StationRecord): StationRecord[] => {
    const years = record.years.filter((year) => hasRain(year) || !applies(record, year));
    if (years.length === record.years.length) return [record];
    stations++;
    return years.length > 0 ? [{ ...record, years }] : [];
  };
  return { states: new Map([...states].map(([state, records]) => [state, records.flatMap(keep)])), stations };
}

export interface Move {
  state: string;
  /** Null if the state has no rank then. */
  from: number | null;
  to: number;
}

/** The state whose rank differs most between two rankings. Undefined if they are the same. */
export function largestMove(from: readonly RankedState[], to: readonly RankedState[]): Move | undefined {
  const before = new Map(from.map(({ state, rank }) => [state, rank]));
  const moves = to.flatMap(({ state, rank }) =>
    rank === null || rank === before.get(state) ? [] : [{ state, from: before.get(state) ?? null, to: rank }],
  );
  // A state that enters the ranking moves past all that follow it.
  return greatest(moves, (move) => Math.abs((move.from ?? to.length + 1) - move.to));
}
