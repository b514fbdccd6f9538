import type { Matcher, Overrides, StationList } from "../../stations/station.js";

/** An id is one station, so only its own row in the list decides. */
export function createMatcher({ us, foreign }: StationList, overrides: Overrides): Matcher {
  const tags = new Map(us.map(({ id, state }) => [id, state]));
  return (inferred) => (id) => {
    const state = overrides.has(id) ? overrides.get(id) : (tags.get(id) ?? inferred?.get(id));
    if (state !== undefined) return { state };
    return { outcome: tags.has(id) ? "untagged" : foreign.has(id) ? "foreign" : "unknownStation" };
  };
}
