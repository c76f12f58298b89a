import fc from "fast-check";
import { expect, test } from "vitest";
import { versionsBetween } from "../../../src/bisect/bisect.ts";
import { findBoundary } from "../../../src/check/boundary.ts";
import { baselineText, updateEntries } from "../../../src/patterns/baselines/baseline.ts";
import { compareLimits } from "../../../src/patterns/baselines/compare.ts";
import { entryFor } from "../../../src/patterns/baselines/entry.ts";
import { takeShard } from "../../../src/patterns/select.ts";

const limit = (deepest, outcome = "too-deep", count = 1000, compiler = "6.0.3") => ({
  compiler,
  deepest,
  outcome,
  code: null,
  instantiations: { 32: count },
});

test.each([
  ["one level less", limit(48), limit(47), ["shallower"]],
  ["a lower ceiling", limit(999), limit(100, null), []],
  ["a limit beyond the old ceiling", limit(100, null), limit(999), []],
  ["a limit under the old ceiling", limit(1024, null), limit(999), ["shallower"]],
  ["a stack overflow within the slack", limit(800, "stack-overflow"), limit(600, "stack-overflow"), []],
  ["a stack overflow beyond it", limit(800, "stack-overflow"), limit(599, "stack-overflow"), ["shallower"]],
  ["a hang just under an exact limit", limit(48), limit(47, "timeout"), ["shallower"]],
  ["an exact limit just under an approximate one", limit(800, "timeout"), limit(799), ["shallower"]],
  ["a count at the tolerance", limit(48), limit(48, "too-deep", 1100), []],
  ["a count over it", limit(48), limit(48, "too-deep", 1101), ["dearer"]],
  ["a tiny count that doubles", limit(48, "too-deep", 20), limit(48, "too-deep", 40), []],
  ["a raised `since`", limit(48), limit(0, "unsupported"), ["shallower"]],
  ["a compiler older than `since`", limit(48), limit(0, "unsupported", 1000, "4.4.4"), ["skipped"]],
])("%s", (_change, before, after, kinds) => {
  expect(compareLimits(before, after, 10).map(({ kind }) => kind)).toEqual(kinds);
});

test.each([
  ["5.9.3", "5.9.3"],
  ["5.10.0", "5.9.3"],
  ["7.1.0-dev.20260901", "6.0.3"],
  ["3.6.5", "4.5.5"],
])("%s is compared with %s", (compiler, chosen) => {
  const entries = ["6.0.3", "4.5.5", "7.1.2", "5.9.3"].map((version) => ({ compiler: version }));
  expect(entryFor(entries, compiler).compiler).toBe(chosen);
});

test("a baseline's bytes depend on neither the order of its entries nor a wavering limit", () => {
  const entries = ["b", "a", "Z", "é"].flatMap((variant) =>
    ["5.10.0", "5.9.3"].map((version) => ({ pattern: "p", variant, ...limit(800, "stack-overflow", 5, version) })),
  );
  fc.assert(
    fc.property(
      fc.shuffledSubarray(entries, { minLength: entries.length }),
      fc.integer({ min: 700, max: 900 }),
      (shuffled, deepest) => {
        const again = shuffled.map((entry) => ({ ...entry, deepest }));
        expect(baselineText(updateEntries(shuffled, again, () => false))).toBe(baselineText(entries));
      },
    ),
  );
});

test("shards cover every item once", () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat()), fc.integer({ min: 1, max: 9 }), (items, total) => {
      const shards = Array.from({ length: total }, (_, index) => takeShard(items, { index: index + 1, total }));
      expect(shards.flat().sort()).toEqual(items.toSorted());
    }),
  );
});

test("bisection brackets the change in either direction, around any broken builds", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 200 }),
      fc.uniqueArray(fc.integer({ min: 1, max: 199 })),
      fc.boolean(),
      async (firstBad, broken, backwards) => {
        const versions = Array.from({ length: 201 }, (_, index) => `5.0.${backwards ? 200 - index : index}`);
        let tried = 0;
        const found = await findBoundary(
          versionsBetween(versions[0], versions[200], versions.toSorted()),
          async (version) => {
            const position = versions.indexOf(version);
            if (broken.includes(position)) return "skip";
            tried += 1;
            return position < firstBad ? "good" : "bad";
          },
        );
        const usable = versions.filter((_, position) => !broken.includes(position));
        const expected = usable.findIndex((version) => versions.indexOf(version) >= firstBad);
        expect([found.lastGood ?? versions[0], found.firstBad ?? versions[200]]).toEqual(
          usable.slice(expected - 1, expected + 1),
        );
        expect(tried).toBeLessThanOrEqual(9);
      },
    ),
  );
});
