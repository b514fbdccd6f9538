import { randomLcg } from "d3-random";

/** Numbers in [0, 1) that depend on the key alone, so that one state's or one pair's draws never affect another's. */
export function seededRandom(key: string): () => number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ key.charCodeAt(i), 0x01000193);
  return randomLcg((hash >>> 0) / 2 ** 32);
}
