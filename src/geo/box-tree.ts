import RBush from "rbush";
import type { Box } from "./region.js";

/** A box, and the position in some list of what it bounds. All trees hold this one shape, which keeps rbush's code fast. */
export interface Entry extends Box {
  order: number;
}

const ENTRIES_IN_NODE = 16;

export function boxTree<Item>(items: readonly Item[], boxOf: (item: Item) => Box): RBush<Entry> {
  const entries = items.map((item, order) => {
    const { minX, minY, maxX, maxY } = boxOf(item);
    return { minX, minY, maxX, maxY, order };
  });
  return new RBush<Entry>(ENTRIES_IN_NODE).load(entries);
}
