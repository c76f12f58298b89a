import type { CountJob } from "../../check/protocol.js";
import { NoAnswerError } from "../../engine/workers/process.js";
import type { Worker } from "../../engine/workers/worker.js";
import { isApproximate } from "../../model/outcomes.js";
import type { ProbeResult } from "../../model/report.js";
import { idOf } from "../variant.js";
import type { Prober } from "./prober.js";

export interface WantedCounts {
  prober: Prober;
  probes: ProbeResult[];
  job: CountJob;
}

function isCountable({ instantiations, outcome }: ProbeResult): boolean {
  return instantiations === null && !isApproximate(outcome) && outcome !== "error";
}

/** What is still to count of these probes, if anything. It runs the pattern's `probe`, which may throw. */
export async function missingCounts(
  worker: Worker,
  prober: Prober,
  candidates: ProbeResult[],
): Promise<WantedCounts[]> {
  const probes = worker.countsWhileChecking ? [] : candidates.filter(isCountable);
  return probes.length > 0 ? [{ prober, probes, job: await prober.countJob(probes.map(({ depth }) => depth)) }] : [];
}

/** Gives counts to probes whose compiler did not count while it checked, in one request for all. */
export async function fillCounts(worker: Worker, missing: WantedCounts[]): Promise<void> {
  if (missing.length === 0) return;
  const counts = await worker.count(missing.map(({ job }) => job)).catch((error: unknown) => {
    if (error instanceof NoAnswerError) return [];
    throw error;
  });
  for (const [job, { prober, probes }] of missing.entries()) {
    for (const [index, probe] of probes.entries()) probe.instantiations = counts[job]?.[index] ?? null;
    if (!counts[job])
      prober.warnings.push(`${idOf(prober.variant)}: ${worker.compiler.version} gave no instantiation counts.`);
  }
}
