import fc from "fast-check";
import { expect, test } from "vitest";
import { findBoundary, firstThatHolds } from "../../../src/check/boundary.ts";
import { smallestSubset } from "../../../src/check/smallest-subset.ts";
import { range } from "../../../src/support/collections.ts";

test("a boundary is exact, in as many steps as halving takes", async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(200), fc.nat(200), async (good, bad) => {
      let steps = 0;
      const found = await findBoundary(range(1, good + bad), async (item) => {
        steps += 1;
        return item <= good ? "good" : "bad";
      });
      expect(found).toEqual({ lastGood: good || undefined, firstBad: bad ? good + 1 : undefined, untested: [] });
      expect(steps).toBeLessThanOrEqual(Math.ceil(Math.log2(good + bad + 1)));
    }),
  );
});

test("the skipped items at a boundary are named, and no others", async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(30), fc.uniqueArray(fc.integer({ min: 1, max: 30 })), async (good, skipped) => {
      const sideOf = async (item) => (skipped.includes(item) ? "skip" : item <= good ? "good" : "bad");
      const { lastGood = 0, firstBad = 31, untested } = await findBoundary(range(1, 30), sideOf);
      expect(lastGood).toBeLessThanOrEqual(good);
      expect(firstBad).toBeGreaterThan(good);
      expect(untested).toEqual(range(lastGood + 1, firstBad - 1));
      expect(skipped).toEqual(expect.arrayContaining(untested));
    }),
  );
});

test("the first count that holds may be the first or the last", async () => {
  for (const first of range(1, 9)) expect(await firstThatHolds(9, async (count) => count >= first)).toBe(first);
});

test("the smallest subset is exactly the items that are needed, however many are tried at once", async () => {
  const needed = fc.uniqueArray(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(needed, fc.integer({ min: 1, max: 4 }), async (wanted, atOnce) => {
      const isEnough = async (subset) => wanted.every((item) => subset.includes(item));
      const told = [];
      const found = await smallestSubset(range(1, 40), isEnough, { atOnce, onSmaller: (each) => told.push(each) });
      expect(found).toEqual(wanted.toSorted((a, b) => a - b));
      expect(told.at(-1)).toEqual(found);
      for (const subset of told) expect(await isEnough(subset)).toBe(true);
    }),
  );
});

test("of two items that each would do, the earlier is kept, in two steps for each halving at most", async () => {
  let steps = 0;
  const found = await smallestSubset(range(1, 64), async (subset) => {
    steps += 1;
    return subset.includes(23) || subset.includes(50);
  });
  expect(found).toEqual([23]);
  expect(steps).toBeLessThanOrEqual(12);
});
