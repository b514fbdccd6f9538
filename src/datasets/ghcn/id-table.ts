// Numbers the station ids that it meets, by their eleven bytes, without making a string.

/** Each day lists the stations in the same order, so the next id is nearly always among the few that followed before. */
const LOOK_AHEAD = 4;

export class IdTable {
  private size = 0;
  /** Four numbers for each id: three with its bytes, and the number of the id that followed it. */
  private records = new Int32Array(4 * 1024);
  /** A hash table of one more than each id's number. */
  private slots = new Int32Array(2048);
  private last = 0;

  /** The number of an id, or -1. */
  find(a: number, b: number, c: number): number {
    const { records } = this;
    for (let step = 0, id = this.last; step < LOOK_AHEAD; step++) {
      id = records[4 * id + 3]!;
      if (records[4 * id + 2] !== c || records[4 * id + 1] !== b || records[4 * id] !== a) continue;
      this.last = id;
      return id;
    }
    const id = this.slots[this.slotOf(a, b, c)]! - 1;
    if (id >= 0) this.follow(id);
    return id;
  }

  add(a: number, b: number, c: number): number {
    const isFull = 4 * this.size === this.records.length;
    if (isFull) {
      const old = this.records;
      this.records = new Int32Array(2 * old.length);
      this.records.set(old);
      this.slots = new Int32Array(2 * this.slots.length);
    }
    const { records } = this;
    const added = this.size++;
    records.set([a, b, c], 4 * added);
    for (let id = isFull ? 0 : added; id <= added; id++)
      this.slots[this.slotOf(records[4 * id]!, records[4 * id + 1]!, records[4 * id + 2]!)] = id + 1;
    this.follow(added);
    return added;
  }

  private follow(id: number): void {
    this.records[4 * this.last + 3] = id;
    this.last = id;
  }

  /** Where the id is in the hash table, or else the free slot for it. */
  private slotOf(a: number, b: number, c: number): number {
    const { slots, records } = this;
    let slot =
      Math.imul(Math.imul(Math.imul(a, 0x9e3779b1) ^ b, 0x85ebca6b) ^ c, 0xc2b2ae35) >>> Math.clz32(slots.length - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const at = 4 * (slots[slot]! - 1);
      if (records[at + 2] === c && records[at + 1] === b && records[at] === a) break;
    }
    return slot;
  }
}
