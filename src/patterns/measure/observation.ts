import type { ProbeResult } from "../../model/report.js";
import type { ProbeFailure } from "./outcome.js";

export interface Observation extends ProbeResult {
  /** Absent where the probe resolved. */
  verdict?: ProbeFailure;
}

export function unanswered(depth: number, verdict: ProbeFailure, milliseconds = 0): Observation {
  return { depth, outcome: verdict.outcome, instantiations: null, milliseconds, verdict };
}
