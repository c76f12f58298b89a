import fc from "fast-check";
import { expect, test } from "vitest";
import { findCulprit } from "../../../src/experiments/culprits.ts";
import { range, sumOf, without } from "../../../src/support/collections.ts";

/** The line passes where the weights of the items that are left add up to `most` or less. */
const within = (weights, most) => async (gone) =>
  sumOf(without([...weights.keys()], gone).map((at) => weights[at])) <= most;

test("what is claimed of single items is what trying each of them would show", async () => {
  const lists = fc.array(fc.integer({ min: 1, max: 50 }), { minLength: 2, maxLength: 24 });
  await fc.assert(
    fc.asyncProperty(lists, fc.integer({ min: 1, max: 60 }), async (weights, excess) => {
      const items = [...weights.keys()];
      const enough = items.filter((at) => weights[at] >= excess);
      const found = await findCulprit(items, within(weights, sumOf(weights) - excess));
      if (found.kind === "one") expect(enough).toEqual([found.item]);
      if (found.kind === "none") expect(enough).not.toHaveLength(1);
    }),
  );
});

test("one heavy item is found wherever it stands", async () => {
  for (const heavy of [0, 17, 39]) {
    const weights = range(0, 39).map((at) => (at === heavy ? 500 : 1));
    expect(await findCulprit([...weights.keys()], within(weights, 100))).toEqual({ kind: "one", item: heavy });
  }
});

test("nothing is claimed where an item could not be taken out", async () => {
  const found = await findCulprit(range(1, 8), async (gone) => (gone.includes(3) ? undefined : false));
  expect(found).toEqual({ kind: "unknown" });
});
