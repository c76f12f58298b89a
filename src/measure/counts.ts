import type { Lane } from "../compilers/lane.js";
import { SilenceError } from "../compilers/process.js";
import type { CountJob } from "../compilers/protocol.js";
import { idOf } from "../patterns/variant.js";
import { isApproximate } from "../report/outcomes.js";
import type { ProbeResult } from "../report/report.js";
import type { Prober } from "./prober.js";

export interface WantedCounts {
  prober: Prober;
  probes: ProbeResult[];
}

function isCountable({ instantiations, outcome }: ProbeResult): boolean {
  return instantiations === null && !isApproximate(outcome) && outcome !== "error";
}

/** Gives counts to probes whose compiler did not count while it checked, in one request for all. */
export async function fillCounts(lane: Lane, wanted: WantedCounts[]): Promise<void> {
  const missing = wanted
    .map(({ prober, probes }) => ({ prober, probes: probes.filter(isCountable) }))
    .filter(({ probes }) => probes.length > 0);
  if (lane.countsWhileChecking || missing.length === 0) return;
  const jobs: CountJob[] = [];
  for (const { prober, probes } of missing) jobs.push(await prober.countJob(probes.map(({ depth }) => depth)));
  const counts = await lane.count(jobs).catch((error: unknown) => {
    if (error instanceof SilenceError) return [];
    throw error;
  });
  for (const [job, { prober, probes }] of missing.entries()) {
    for (const [index, probe] of probes.entries()) probe.instantiations = counts[job]?.[index] ?? null;
    if (!counts[job])
      prober.warnings.push(`${idOf(prober.variant)}: ${lane.compiler.version} gave no instantiation counts.`);
  }
}
