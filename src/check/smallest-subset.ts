// The one search for the few items, among many, that matter.

import { chunk, without } from "../support/collections.js";

export interface SubsetOptions<Item> {
  /** How many subsets are tried at a time. */
  atOnce?: number;
  /** Told of each smaller subset that is enough, so that a search which is cut short leaves its best. */
  onSmaller?(subset: Item[]): void;
}

/**
 * Given that all of `items` are enough, leaves out halves of them, then quarters, and so on down to single ones.
 * Later items are left out first. The empty subset is taken not to be enough, and is never tried.
 */
export async function smallestSubset<Item>(
  items: Item[],
  isEnough: (subset: Item[]) => Promise<boolean>,
  { atOnce = 1, onSmaller }: SubsetOptions<Item> = {},
): Promise<Item[]> {
  let kept = items;
  let size = kept.length;
  while (size > 1 && kept.length > 1) {
    size = Math.ceil(Math.min(size, kept.length) / 2);
    let waiting = chunk(kept, size).reverse();
    while (waiting.length > 0) {
      const subsets = waiting.slice(0, atOnce).map((group) => without(kept, group));
      const answers = await Promise.all(subsets.map((subset) => subset.length > 0 && isEnough(subset)));
      const first = answers.indexOf(true);
      // The groups after the one that went were tried beside it, so they are tried again without it.
      waiting = waiting.slice(first < 0 ? atOnce : first + 1);
      if (first < 0) continue;
      kept = subsets[first] as Item[];
      onSmaller?.(kept);
    }
  }
  return kept;
}
