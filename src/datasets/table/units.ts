// The unit of a table's amounts. Most tables do not state theirs. NOAA's show it by how their numbers are written.
import type { PartReport } from "../../input/scanner.js";
import { type AmountUnit, UNIT_NAMES } from "../../recordings/units.js";

type Counts = PartReport["counts"];

const UNITS = Object.keys(UNIT_NAMES) as AmountUnit[];

/** A spreadsheet drops final zeros. That this many wet days all lost a decimal has a chance of 1 in 100,000. */
const ENOUGH_WET_DAYS = 5;

/** A day with over this many inches is so rare that the amount is taken as a sign of another unit. */
const UNLIKELY_INCHES = 10;

/** The unit that a name such as "precip_in" or "PRCP (tenths of mm)" states. */
export function unitIn(name: string): AmountUnit | undefined {
  const words = name
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .replace(/[^a-z\d./]+/gi, " ")
    .toLowerCase()
    .trim();
  const isScaled = /tenth|hundredth|\d/.test(words);
  if (/(?:\b|\d)(?:mm|millimet(?:er|re)s?)\b/.test(words))
    return /tenth|0\.1 ?m|\/10\b/.test(words) ? "tenths-mm" : /hundredth|0\.01|\/100/.test(words) ? undefined : "mm";
  return !isScaled && /\b(?:inch(?:es)?\b|in(?:\.|\/day)?$)/.test(words) ? "in" : undefined;
}

/** How the amounts of one gauge in one year are written. */
export class Traits {
  amounts = 0;
  wet = 0;
  large = 0;
  padded = 0;
  quoted = 0;
  oneDecimal = 0;
  twoDecimals = 0;
  tenths = 0;
  hundredths = 0;
  total = 0;

  /** `decimals` is how many the cell shows. */
  add(value: number, decimals: number): void {
    const hundredths = Math.round(value * 100);
    this.amounts++;
    this.total += value;
    if (value > 0) this.wet++;
    if (value > UNLIKELY_INCHES) this.large++;
    if (decimals === 1) this.oneDecimal++;
    if (decimals === 2) this.twoDecimals++;
    if (hundredths % 100 !== 0) this.tenths++;
    if (hundredths % 10 !== 0) this.hundredths++;
  }

  addTo(counts: Counts): void {
    for (const [trait, count] of Object.entries(this))
      if (trait !== "total") counts[trait] = (counts[trait] ?? 0) + count;
    const unit = this.evidentUnit();
    if (unit) counts[`evident ${unit}`] = 1;
  }

  /** The unit that both the decimals and the size of a wet day show, so clearly that no other could be meant. */
  private evidentUnit(): AmountUnit | undefined {
    const { wet, total, tenths, hundredths, twoDecimals, oneDecimal, quoted, padded } = this;
    const mean = wet >= ENOUGH_WET_DAYS ? total / wet : Number.NaN;
    if (hundredths || twoDecimals) return hundredths && mean < 1 ? "in" : undefined;
    if (tenths) return mean > (quoted && oneDecimal ? 1 : 2.5) ? "mm" : undefined;
    return padded || (wet >= 2 * ENOUGH_WET_DAYS && mean > 40) ? "tenths-mm" : undefined;
  }
}

/** The units that a table states, or else those that are evident. More than one cannot be read. */
export function unitsShown(counts: Counts): AmountUnit[] {
  const [stated, evident] = ["stated", "evident"].map((how) => UNITS.filter((unit) => counts[`${how} ${unit}`]));
  return stated!.length > 1 ? stated! : evident!;
}

export function statedUnit(counts: Counts): AmountUnit | undefined {
  return UNITS.find((unit) => counts[`stated ${unit}`]);
}

/** A stray fraction among whole numbers is a typing error. */
function areWhole({ wet = 0, tenths = 0 }: Counts): boolean {
  return tenths <= wet / 4;
}

/** The unit that a table settles, or else the one given. */
export function ownUnit(counts: Counts, given?: AmountUnit): AmountUnit | undefined {
  const { wet = 0, large, padded, quoted, oneDecimal, twoDecimals, tenths, hundredths } = counts;
  if (statedUnit(counts) || !counts.ofNoaa) return statedUnit(counts) ?? given;
  if (counts.byElement && areWhole(counts)) return "tenths-mm";
  if (hundredths) return "in";
  // A spreadsheet can show any unit with two decimals, so here the user's word comes first.
  if (twoDecimals) return given ?? "in";
  // NOAA quotes its exports and pads its access files. Both show that no other program has rewritten the numbers.
  if (oneDecimal && quoted) return "mm";
  if (tenths) return wet >= ENOUGH_WET_DAYS || large ? "mm" : given;
  // 41.0 is millimetres, or tenths that pandas has turned to floats.
  if (oneDecimal) return given;
  return padded ? "tenths-mm" : (given ?? (wet >= ENOUGH_WET_DAYS ? "tenths-mm" : undefined));
}

function isOpen(counts: Counts): boolean {
  return Boolean(counts.amounts) && ownUnit(counts, "in") !== ownUnit(counts, "mm");
}

/** Whether a table is one of NOAA's bulk files, as NOAA wrote it. */
export function isFixed(counts: Counts): boolean {
  return Boolean(counts.ofNoaa && (counts.padded || counts.bulk)) && ownUnit(counts) === "tenths-mm";
}

/**
 * The unit of each of a run's tables, and undefined for one that stays open. The given unit is for those that leave theirs
 * open. If none does, the user must have meant the others.
 */
export function tableUnits(tables: readonly Counts[], given: AmountUnit | undefined): (AmountUnit | undefined)[] {
  const overrules = given !== undefined && !tables.some(isOpen);
  return tables.map((counts) =>
    !counts.amounts ? undefined : overrules && !isFixed(counts) ? given : ownUnit(counts, given),
  );
}

/** What the first amounts suggest. A wrong guess costs a second scan. */
export function likelyUnit(cells: readonly string[]): AmountUnit {
  const decimals = Math.max(0, ...cells.map((cell) => /^\d+[.,](\d+)$/.exec(cell)?.[1]?.length ?? 0));
  return decimals === 0 ? "tenths-mm" : decimals === 1 ? "mm" : "in";
}
