/** The FNV-1a hash, as a signed 32-bit number. */
export function hashText(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}

/**
 * Numbers in [0, 1) that depend on the key alone, so that one state's or one pair's draws never affect another's. It is
 * a counter run through MurmurHash3's final mix, written out here because the bootstrap draws a million of them.
 */
export function seededRandom(key: string): () => number {
  const state = Int32Array.of(hashText(key));
  return () => {
    let bits = (state[0]! + 0x9e3779b9) | 0;
    state[0] = bits;
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 4_294_967_296;
  };
}
