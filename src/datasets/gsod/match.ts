import type { Matcher, Overrides, StationList } from "../../stations/station.js";
import { usafOf } from "./ids.js";

/** Stands for "no USAF number" in stations all over the country. */
const PLACEHOLDER_USAF = "999999";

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

/**
 * The exact pair decides first: by override, tag or inference.
 * Failing that the USAF number does, because NOAA often files readings under another WBAN than the list gives.
 */
export function createMatcher({ us, foreign }: StationList, overrides: Overrides): Matcher {
  const tags = new Map<string, string | undefined>();
  for (const { id, state } of us) tags.set(id, state);
  const retagged = new Set([...overrides.keys()].filter((id) => tags.get(id) !== undefined));
  for (const id of retagged) tags.set(id, overrides.get(id));
  const byTags = agreedStates(tags);
  const untaggedUsafs = new Set(us.filter(({ state }) => state === undefined).map(({ id }) => usafOf(id)));

  return (inferred = new Map()) => {
    // Inferred states come second, so that inference can add readings but never break an agreement among tags.
    const byInference = agreedStates(inferred);
    return (id) => {
      const exact = overrides.get(id) ?? tags.get(id) ?? inferred.get(id);
      if (exact !== undefined) return { state: exact };
      if (retagged.has(id)) return { outcome: "untagged" };
      const country = foreign.get(id);
      if (country) return { outcome: "foreign" };
      const usaf = usafOf(id);
      const agreed = byTags.has(usaf) ? byTags.get(usaf) : byInference.get(usaf);
      if (agreed) return { state: agreed, isBorrowed: true };
      if (tags.has(id)) return { outcome: "untagged" };
      if (country !== undefined) return { outcome: "foreign" };
      const onlyUntagged = untaggedUsafs.has(usaf) && !byTags.has(usaf) && usaf !== PLACEHOLDER_USAF;
      return { outcome: onlyUntagged ? "untagged" : "unknownStation" };
    };
  };
}
