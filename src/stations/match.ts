import { type Overrides, PLACEHOLDER_USAF, type StationList, usafOf } from "./station.js";

/** Where a station's readings go, or why they go nowhere. */
export type Match = { state: string } | { state?: undefined; outcome: "foreign" | "untagged" | "unknownStation" };

/** For each USAF number, the state on which its stations agree, or null where they differ. */
function agreedStates(states: Iterable<[string, string | undefined]>): Map<string, string | null> {
  const agreed = new Map<string, string | null>();
  for (const [id, state] of states) {
    const usaf = usafOf(id);
    if (state === undefined || usaf === PLACEHOLDER_USAF) continue;
    agreed.set(usaf, agreed.has(usaf) && agreed.get(usaf) !== state ? null : state);
  }
  return agreed;
}

/** The lookup from the id on a reading to its state, given the states that inference adds. */
export type Matcher = (inferred?: ReadonlyMap<string, string>) => (id: string) => Match;

/**
 * The exact pair decides first: by override, tag or inference.
 * Failing that the USAF number does, because NOAA often files readings under another WBAN than the list gives.
 */
export function createMatcher({ us, elsewhere }: StationList, overrides: Overrides): Matcher {
  const tags = new Map<string, string | undefined>();
  for (const { id, state } of us) tags.set(id, state);
  const retagged = new Set([...overrides.keys()].filter((id) => tags.get(id) !== undefined));
  for (const id of retagged) tags.set(id, overrides.get(id));
  const byTags = agreedStates(tags);
  const untaggedUsafs = new Set(us.filter(({ state }) => state === undefined).map(({ usaf }) => usaf));

  return (inferred = new Map()) => {
    // Inferred states come second, so that inference can add readings but never break an agreement among tags.
    const byInference = agreedStates(inferred);
    return (id) => {
      const exact = overrides.get(id) ?? tags.get(id) ?? inferred.get(id);
      if (exact !== undefined) return { state: exact };
      if (retagged.has(id)) return { outcome: "untagged" };
      const country = elsewhere.get(id);
      if (country) return { outcome: "foreign" };
      const usaf = usafOf(id);
      const agreed = byTags.has(usaf) ? byTags.get(usaf) : byInference.get(usaf);
      if (agreed) return { state: agreed };
      if (tags.has(id)) return { outcome: "untagged" };
      if (country !== undefined) return { outcome: "foreign" };
      const onlyUntagged = untaggedUsafs.has(usaf) && !byTags.has(usaf) && usaf !== PLACEHOLDER_USAF;
      return { outcome: onlyUntagged ? "untagged" : "unknownStation" };
    };
  };
}

/** Every USAF number that a matcher could give a state. The scan need not keep the days of any other. */
export function matchableUsafs({ us }: StationList, overrides: Overrides = new Map()): string[] {
  return [...new Set([...us.map(({ usaf }) => usaf), ...[...overrides.keys()].map(usafOf)])];
}
