/** The FNV-1a hash, as a signed 32-bit number. */
export function hashText(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}

const STEP = 0x9e3779b9;

/** MurmurHash3's final mix, as a number in [0, 1). It is written out here because a ranking draws millions. */
function mixed(counter: number): number {
  let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 4_294_967_296;
}

/** Numbers in [0, 1) that depend on the key alone, so that one state's or one pair's draws never affect another's. */
export function seededRandom(key: string): () => number {
  const counter = Int32Array.of(hashText(key));
  return () => {
    counter[0]! += STEP;
    return mixed(counter[0]!);
  };
}

/** The same numbers as `seededRandom`, an array at a time. */
export function seededFill(key: string): (numbers: Float64Array) => void {
  let last = hashText(key);
  return (numbers) => {
    let counter = last | 0;
    for (let i = 0; i < numbers.length; i++) {
      counter = (counter + STEP) | 0;
      numbers[i] = mixed(counter);
    }
    last = counter;
  };
}
