import fc from "fast-check";
import { expect, test } from "vitest";
import { Measurement } from "../../dist/measure/measurement.js";

test("a limit that time sets is found within 15%, in at most four timeouts", async () => {
  const timeoutSeconds = 30;
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 20, max: 1000 }),
      fc.constantFrom(1.5, 2, 3, 4),
      fc.nat(80),
      async (edge, degree, overhead) => {
        const probe = async (_lane, depth) => {
          const milliseconds = overhead + 1 + (timeoutSeconds * 1000 - overhead - 1) * (depth / edge) ** degree;
          const outcome = depth <= edge ? "resolved" : "timeout";
          return {
            depth,
            outcome,
            instantiations: depth ** 2,
            milliseconds,
            verdict: depth <= edge ? undefined : { outcome },
          };
        };
        const measurement = new Measurement(
          { variant: {}, probe, prepare: (lane) => probe(lane, 1) },
          { ceiling: 1024, timeoutSeconds },
          () => {},
        );
        await measurement.start();
        await measurement.climb();
        await measurement.search({});
        const { deepest, probes, failure } = measurement.result("7.1.2");
        expect(failure.approximate).toBe(true);
        expect(deepest * 1.15 + 1).toBeGreaterThanOrEqual(edge);
        expect(probes.filter(({ outcome }) => outcome === "timeout").length).toBeLessThanOrEqual(4);
      },
    ),
  );
});
