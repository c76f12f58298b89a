// The one search for the place in an ordered list where an answer changes.

import { range } from "../support/collections.js";

/** `skip` is for an item that gives no answer, such as a release that cannot be installed. */
export type Side = "good" | "bad" | "skip";

export interface Boundary<Item> {
  /** Absent where no item was found good. */
  lastGood?: Item;
  /** Absent where no item was found bad. */
  firstBad?: Item;
  /** The items between the two that were skipped. The change may lie in any of them. */
  untested: Item[];
}

/** Halves a list whose good items all come before its bad ones. */
export async function findBoundary<Item>(
  items: Item[],
  sideOf: (item: Item) => Promise<Side>,
): Promise<Boundary<Item>> {
  const boundary: Boundary<Item> = { untested: items };
  const skipped = new Set<Item>();
  for (;;) {
    const candidates = boundary.untested.filter((item) => !skipped.has(item));
    if (candidates.length === 0) return boundary;
    const middle = candidates[Math.floor(candidates.length / 2)] as Item;
    const position = boundary.untested.indexOf(middle);
    const side = await sideOf(middle);
    if (side === "skip") skipped.add(middle);
    else if (side === "good") {
      boundary.lastGood = middle;
      boundary.untested = boundary.untested.slice(position + 1);
    } else {
      boundary.firstBad = middle;
      boundary.untested = boundary.untested.slice(0, position);
    }
  }
}

/** The first number from 1 to `last` at which something holds, given that it holds from there on, and at `last`. */
export async function firstThatHolds(last: number, holds: (count: number) => Promise<boolean>): Promise<number> {
  const { firstBad = last } = await findBoundary(range(1, last - 1), async (count) =>
    (await holds(count)) ? "bad" : "good",
  );
  return firstBad;
}
