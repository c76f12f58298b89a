import fc from "fast-check";
import { expect, test } from "vitest";
import { Measurement } from "../../../src/patterns/measure/measurement.ts";

const TIMEOUT_MS = 30_000;

/** Searches a type that resolves up to `edge`, and then ends in `failure`. */
async function search(edge, millisecondsAt, failure = "timeout") {
  const probe = async (_lane, depth) => ({
    depth,
    outcome: depth <= edge ? "resolved" : failure,
    instantiations: depth ** 2,
    milliseconds: millisecondsAt(depth),
    verdict: depth <= edge ? undefined : { outcome: failure },
  });
  const measurement = new Measurement(
    { variant: {}, probe, prepare: (worker) => probe(worker, 1) },
    { ceiling: 1024, timeoutSeconds: TIMEOUT_MS / 1000 },
    () => {},
  );
  await measurement.start();
  await measurement.climb();
  await measurement.search({});
  const result = measurement.result("7.1.2");
  return { ...result, timeouts: result.probes.filter(({ outcome }) => outcome === "timeout").length };
}

const edges = fc.integer({ min: 20, max: 1000 });

test("a limit that time sets is found within 15%, in at most four timeouts", async () => {
  await fc.assert(
    fc.asyncProperty(edges, fc.constantFrom(1.5, 2, 3, 4), fc.nat(80), async (edge, degree, overhead) => {
      const time = (depth) => overhead + 1 + (TIMEOUT_MS - overhead - 1) * (depth / edge) ** degree;
      const { deepest, timeouts, failure } = await search(edge, time);
      expect(failure.approximate).toBe(true);
      expect(deepest * 1.15 + 1).toBeGreaterThanOrEqual(edge);
      expect(timeouts).toBeLessThanOrEqual(4);
    }),
  );
});

test("a sudden hang is found exactly, in at most four timeouts", async () => {
  await fc.assert(
    fc.asyncProperty(edges, fc.nat(200), async (edge, overhead) => {
      const { deepest, timeouts } = await search(edge, (depth) => overhead + depth / 100);
      expect(deepest).toBe(edge);
      expect(timeouts).toBeLessThanOrEqual(4);
    }),
  );
});

test("noise in times that are far from the timeout changes no probe", async () => {
  const depthsWith = async (edge, time) => (await search(edge, time, "too-deep")).probes.map(({ depth }) => depth);
  await fc.assert(
    fc.asyncProperty(edges, fc.func(fc.nat(2500)), async (edge, noise) => {
      expect(await depthsWith(edge, noise)).toEqual(await depthsWith(edge, () => 10));
    }),
  );
});
