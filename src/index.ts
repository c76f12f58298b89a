import { checkBounds, type MeasureOptions } from "./model/options.js";
import type { Report } from "./model/report.js";

export type { Failure, Outcome, ProbeResult, Report, Result } from "./model/report.js";
export type { Pattern } from "./patterns/pattern.js";

/**
 * Measures patterns as `recurse-bench run` does, and prints nothing. Broken patterns are listed in the report's
 * `problems`. It rejects for bad options, for a compiler that cannot be had, and with the signal's reason on abort.
 */
export async function measure(options: MeasureOptions = {}): Promise<Report> {
  checkBounds(options);
  const [{ runVariants }, { withSession }, { workloadOf }, { VariantComparer }] = await Promise.all([
    import("./patterns/measure/run.js"),
    import("./engine/session.js"),
    import("./patterns/measure/workload.js"),
    import("./patterns/compare/compare-variants.js"),
  ]);
  try {
    return await withSession(options, async (session) => {
      const workload = await workloadOf(session);
      const comparer = new VariantComparer(session);
      const request = { ...workload, depths: options.depths, withCases: true, onPrepared: comparer.onPrepared };
      return comparer.addTo(await runVariants(session, request), workload.compilers.slice(-1));
    });
  } finally {
    options.signal?.throwIfAborted();
  }
}
