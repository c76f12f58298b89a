import type { ComparisonReport } from "../model/comparison.js";

export const ExitStatus = {
  /** A limit is a finding, not a failure. */
  ok: 0,
  gateFailed: 1,
  /** Bad usage, a broken pattern, or a compiler that cannot be had. */
  unusable: 2,
  interrupted: 130,
} as const;

/** A finding outweighs what went unchecked. */
export function statusOfComparison({ gate }: ComparisonReport): number {
  if (gate.passed) return ExitStatus.ok;
  return gate.failures > 0 ? ExitStatus.gateFailed : ExitStatus.unusable;
}
