import RBush from "rbush";
import type { Box } from "./region.js";

/** An item's bounding box, and the item's index as `order`. rbush runs faster when all trees hold objects of one shape. */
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

/** The indexes of the items whose boxes touch this one, in order. */
export function itemsNear(tree: RBush<Entry>, box: Box): number[] {
  return tree
    .search(box)
    .map(({ order }) => order)
    .sort((a, b) => a - b);
}
