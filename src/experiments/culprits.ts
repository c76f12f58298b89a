// Where a list is too long: is that due to one of its items, or only to how many there are?

import { chunk } from "../support/collections.js";

/** Enough to settle a list of a hundred items, unless nearly every half of it would do. */
const MOST_TRIES = 30;

/** `unknown` says that the search was given up, so that nothing may be claimed of any single item. */
export type Culprit<Item> = { kind: "one"; item: Item } | { kind: "none" } | { kind: "unknown" };

/**
 * If the line passes without one item, it passes without any group that holds it. So a group without which it still
 * fails clears all of its items at once. `isGone` tells whether the trouble goes with a group, or `undefined` where
 * another error hides that.
 */
export async function findCulprit<Item>(
  items: Item[],
  isGone: (group: Item[]) => Promise<boolean | undefined>,
): Promise<Culprit<Item>> {
  const halves = (group: Item[]): Item[][] => chunk(group, Math.ceil(group.length / 2));
  const waiting = halves(items);
  const found: Item[] = [];
  let isUnsure = false;
  for (let tries = 0; waiting.length > 0; tries += 1) {
    if (tries === MOST_TRIES) return { kind: "unknown" };
    const group = waiting.shift() as Item[];
    const goes = await isGone(group);
    if (goes === false) continue;
    if (group.length > 1) waiting.unshift(...halves(group));
    else if (goes) found.push(...group);
    else isUnsure = true;
    // Where either of two would do, neither is the cause.
    if (found.length > 1) return { kind: "none" };
  }
  if (found.length === 1) return { kind: "one", item: found[0] as Item };
  return { kind: isUnsure ? "unknown" : "none" };
}
