// Numbers the station ids that it meets, by their eleven bytes, without making a string.

/** Each day lists the stations in the same order, so the next id is nearly always among the next few numbers. */
const LOOK_AHEAD = 4;

export class IdTable {
  size = 0;
  /** Each id as three numbers of four bytes. */
  private keys = new Int32Array(3 * 1024);
  /** A hash table of one more than each id's number. */
  private slots = new Int32Array(2048);
  private last = -1;

  /** The number of an id, or -1. */
  find(a: number, b: number, c: number): number {
    const { keys } = this;
    for (let next = this.last + 1, end = Math.min(this.size, next + LOOK_AHEAD); next < end; next++) {
      if (keys[3 * next + 2] !== c || keys[3 * next + 1] !== b || keys[3 * next] !== a) continue;
      this.last = next;
      return next;
    }
    this.last = this.slots[this.slotOf(a, b, c)]! - 1;
    return this.last;
  }

  add(a: number, b: number, c: number): number {
    const isFull = 3 * this.size === this.keys.length;
    if (isFull) {
      const old = this.keys;
      this.keys = new Int32Array(2 * old.length);
      this.keys.set(old);
      this.slots = new Int32Array(2 * this.slots.length);
    }
    const { keys } = this;
    keys.set([a, b, c], 3 * this.size++);
    for (let id = isFull ? 0 : this.size - 1; id < this.size; id++)
      this.slots[this.slotOf(keys[3 * id]!, keys[3 * id + 1]!, keys[3 * id + 2]!)] = id + 1;
    return this.size - 1;
  }

  /** Where the id is in the hash table, or else the free slot for it. */
  private slotOf(a: number, b: number, c: number): number {
    const { slots, keys } = this;
    let slot =
      Math.imul(Math.imul(Math.imul(a, 0x9e3779b1) ^ b, 0x85ebca6b) ^ c, 0xc2b2ae35) >>> Math.clz32(slots.length - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const at = 3 * (slots[slot]! - 1);
      if (keys[at + 2] === c && keys[at + 1] === b && keys[at] === a) break;
    }
    return slot;
  }
}
