// Totals over several days. An observer who was away reports one, and without it the wettest days would be missing.
import { DAY_SLOTS, daySlot, daysInMonth, slotsOf } from "../calendar.js";
import { isMeasured } from "../recordings/day.js";
import type { MultiDay } from "../recordings/store.js";

/** A longer total says too little about the month in which the rain fell. */
const MOST_DAYS = 31;

const LEAP_DAY = daySlot(2, 29);
/** In a leap year, each day is its own slot. */
const MONTH_OF_SLOT = slotsOf(2000).months;

/** How many totals cover each day of the year at hand. */
const claims = new Uint8Array(DAY_SLOTS);

/** One day of a total. */
export interface Share {
  month: number;
  amount: number;
}

/** The values of the wanted kind, by the slot of the total's last day. NaN where two rows disagree. */
function bySlot(parts: readonly MultiDay[], wanted: MultiDay["kind"]): Map<number, number> {
  const values = new Map<number, number>();
  for (const { slot, kind, value } of parts) {
    if (kind === wanted) values.set(slot, (values.get(slot) ?? value) === value ? value : Number.NaN);
  }
  return values;
}

/**
 * Each total with the slots of its days, the last first. A total is left out if its span is unknown, starts in the year
 * before, or overlaps a reading or another total.
 */
export function totalsOf(
  parts: readonly MultiDay[],
  year: number,
  days: Int32Array,
): { amount: number; slots: number[] }[] {
  const spans = bySlot(parts, "days");
  claims.fill(0);
  const totals = [...bySlot(parts, "amount")]
    .sort(([a], [b]) => a - b)
    .map(([last, amount]) => {
      const span = spans.get(last) ?? Number.NaN;
      const slots: number[] = [];
      for (let slot = last; slot >= 0 && slots.length < span; slot--) {
        if (slot !== LEAP_DAY || daysInMonth(year, 2) === 29) slots.push(slot);
      }
      for (const slot of slots) claims[slot]!++;
      return { amount, slots: slots.length === span && span <= MOST_DAYS && amount >= 0 ? slots : [] };
    });
  return totals.filter(
    ({ slots }) => slots.length > 0 && slots.every((slot) => claims[slot] === 1 && !isMeasured(days[slot]!)),
  );
}

/** Spreads each total evenly over its days. */
export function sharesOf(parts: readonly MultiDay[], year: number, days: Int32Array): Share[] {
  const shares: Share[] = [];
  for (const { amount, slots } of totalsOf(parts, year, days)) {
    for (const slot of slots) shares.push({ month: MONTH_OF_SLOT[slot]!, amount: amount / slots.length });
  }
  return shares;
}
