import fc from "fast-check";
import { expect, test } from "vitest";
import { LADDER } from "../../../src/model/depths.ts";
import { growthOf } from "../../../src/model/growth.ts";
import { Measurement } from "../../../src/patterns/measure/measurement.ts";
import { nextDepth, record } from "../../../src/patterns/measure/search.ts";

const depth = fc.integer({ min: 1, max: 3000 });

test("the search finds the exact edge of any monotonic function, whatever the hints", () => {
  fc.assert(
    fc.property(fc.nat(3000), depth, fc.array(fc.integer({ min: -10, max: 4000 })), (edge, ceiling, hints) => {
      const probed = [];
      let bracket = { passed: 0, failed: undefined };
      for (let next = nextDepth(bracket, { ceiling, hints }); next; next = nextDepth(bracket, { ceiling, hints })) {
        probed.push(next);
        bracket = record(bracket, next, next <= edge);
      }
      expect(bracket).toEqual(
        edge >= ceiling ? { passed: ceiling, failed: undefined } : { passed: edge, failed: edge + 1 },
      );
      expect(probed).toEqual(expect.arrayContaining([bracket.passed, bracket.failed].filter(Boolean)));
      expect(new Set(probed).size).toBe(probed.length);
      expect(probed.length).toBeLessThanOrEqual(hints.length + 2 * Math.log2(ceiling) + 2);
    }),
  );
});

test("a whole measurement does too, and a spare worker changes none of its probes", async () => {
  const edges = fc.oneof(fc.nat(3000), fc.constantFrom(48, 998, 999, 1000, 1024));
  await fc.assert(
    fc.asyncProperty(
      edges,
      depth,
      fc.option(edges, { nil: undefined }),
      fc.nat(3),
      async (edge, ceiling, expected, degree) => {
        const probe = async (_lane, at) => {
          const outcome = at <= edge ? "resolved" : "too-deep";
          return {
            depth: at,
            outcome,
            instantiations: at ** degree,
            milliseconds: 0,
            verdict: at <= edge ? undefined : { outcome },
          };
        };
        const measure = async (spare) => {
          const measurement = new Measurement(
            { variant: {}, probe, prepare: (worker) => probe(worker, 1) },
            { ceiling, expected },
            () => {},
          );
          await measurement.start();
          await measurement.climb();
          await measurement.search({}, spare);
          return measurement.result("6.0.3");
        };
        const alone = await measure();
        expect([alone.deepest, alone.failure?.depth]).toEqual(
          edge >= ceiling ? [ceiling, undefined] : [edge, edge + 1],
        );
        expect(await measure({})).toEqual(alone);
      },
    ),
  );
});

test.each([
  ["constant", () => 0],
  ["linear", (n) => 14 * n],
  ["quadratic", (n) => n * n + 25 * n],
  ["cubic", (n) => n ** 3],
  ["exponential", (n) => 2 ** n],
])("%s growth is named whatever the fixed cost and the limit", (name, cost) => {
  fc.assert(
    fc.property(fc.nat(100_000), fc.constantFrom(16, 32), (fixed, deepest) => {
      const probes = LADDER.filter((n) => n <= deepest).map((n) => ({
        depth: n,
        outcome: "resolved",
        instantiations: fixed + cost(n),
      }));
      expect(growthOf(probes)).toBe(name);
    }),
  );
});
