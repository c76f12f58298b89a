import type { ProbeResult } from "../../model/report.js";
import type { Verdict } from "./outcome.js";

export interface Observation extends ProbeResult {
  /** Absent where the probe resolved. */
  verdict?: Verdict;
}

export function unanswered(depth: number, verdict: Verdict, milliseconds = 0): Observation {
  return { depth, outcome: verdict.outcome, instantiations: null, milliseconds, verdict };
}
