// Abbreviations of time zones. Some mean different things in different parts of the world.
import { type LocalClock, localClock } from "./clock.js";

/** By the first part of the zones' names, each abbreviation with its hours ahead of UTC. */
const COMMON = {
  America:
    "NST -3.5, NDT -2.5, AST -4, ADT -3, EST -5, EDT -4, CST -6, CDT -5, MST -7, MDT -6, PST -8, PDT -7, AKST -9, AKDT -8, " +
    "HST -10, HDT -9, BRT -3, BRST -2, ART -3, CLT -4, CLST -3, COT -5, PET -5, VET -4, UYT -3, BOT -4",
  Europe: "WET 0, WEST 1, BST 1, IST 1, CET 1, CEST 2, MEZ 1, MESZ 2, EET 2, EEST 3, MSK 3, TRT 3",
  Africa: "WAT 1, CAT 2, SAST 2, EAT 3",
  Asia: "AST 3, IDT 3, IRST 3.5, GST 4, PKT 5, IST 5.5, NPT 5.75, BST 6, ICT 7, WIB 7, WITA 8, WIT 9, CST 8, HKT 8, SGT 8, MYT 8, PHT 8, JST 9, KST 9",
  Australia: "AWST 8, ACST 9.5, ACDT 10.5, AEST 10, AEDT 11",
  Pacific: "CHST 10, NZST 12, NZDT 13, SST -11, FJT 12",
};

/** These count only where --timezone names that very zone. */
const LOCAL = {
  "America/Havana": "CST -5, CDT -4",
  "Asia/Jerusalem": "IST 2",
  "Asia/Kuala_Lumpur": "MST 8",
  "Asia/Manila": "PST 8",
  "Asia/Singapore": "SST 8",
};

interface Meaning {
  name: string;
  /** Minutes ahead of UTC. */
  offset: number;
  /** An area, or one zone. */
  where: string;
}

function meaningsIn(lists: Readonly<Record<string, string>>): Meaning[] {
  return Object.entries(lists).flatMap(([where, list]) =>
    list.split(", ").map((entry) => {
      const [name, hours] = entry.split(" ");
      return { name: name!, offset: 60 * Number(hours), where };
    }),
  );
}

const [MEANINGS, LOCAL_MEANINGS] = [meaningsIn(COMMON), meaningsIn(LOCAL)];

/** The area to assume while the rest of a column is not yet known. */
export const USUAL_AREA = "America";

/** A zone's name, with its clock. */
export interface Zone {
  name: string;
  clock: LocalClock;
}

export function zoneNamed(name: string | undefined): Zone | undefined {
  return name === undefined ? undefined : { name, clock: localClock(name) };
}

/** Minutes since 1970 in a January and in a July. */
const SEASONS = [26_318_880, 26_580_960];

function ownMeaning(name: string, zone: Zone): Meaning | undefined {
  const standard = Math.min(...SEASONS.map((minutes) => zone.clock(minutes) - minutes));
  // Europe's BST and IST are the summer time of the zones that keep GMT in winter.
  const fits = ({ offset, where }: Meaning): boolean => standard === (where === "Europe" ? offset - 60 : offset);
  return (
    LOCAL_MEANINGS.find((meaning) => meaning.name === name && meaning.where === zone.name) ??
    MEANINGS.find((meaning) => meaning.name === name && fits(meaning) && zone.name.startsWith(meaning.where))
  );
}

/**
 * An abbreviation's offset in minutes: as `zone` itself uses it, or else by its only meaning, or else by its meaning in
 * the area of the column's other abbreviations. In an American zone, CST and AST are American.
 */
export function offsetOf(name: string, zone: Zone | undefined, columnArea: string | undefined): number | undefined {
  const all = MEANINGS.filter((meaning) => meaning.name === name);
  const area = columnArea ?? (/^(?:America|US|Canada)\//.test(zone?.name ?? "") ? "America" : undefined);
  const found =
    (zone && ownMeaning(name, zone)) ?? (all.length === 1 ? all[0] : all.find(({ where }) => where === area));
  return found?.offset;
}

/** The area that a column's abbreviations point to, if those with one meaning agree. */
export function areaOf(names: readonly string[]): string | undefined {
  const areas = new Set(
    names.flatMap((name) => {
      const all = MEANINGS.filter((meaning) => meaning.name === name);
      // Beside GMT, BST is British.
      return name === "GMT" && names.includes("BST") ? "Europe" : all.length === 1 ? all[0]!.where : [];
    }),
  );
  return areas.size === 1 ? [...areas][0] : undefined;
}

export function isKnownZoneName(name: string): boolean {
  return MEANINGS.some((meaning) => meaning.name === name);
}
