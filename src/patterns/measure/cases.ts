// A variant's fixed inputs: what each gives, and what that costs.

import type { Session } from "../../engine/session.js";
import { unlessNoAnswer } from "../../engine/workers/process.js";
import type { Worker } from "../../engine/workers/worker.js";
import { describeError } from "../../model/outcomes.js";
import type { CaseResult } from "../../model/report.js";
import { VariantReader } from "../compare/variant-reader.js";
import type { Case, Variant } from "../variant.js";
import { proberFor } from "./probers.js";

async function measureCase(
  session: Session,
  variant: Variant,
  worker: Worker,
  [name, probe]: [string, Case],
): Promise<CaseResult> {
  const prober = await proberFor(session, { ...variant, probe: async () => probe }, worker);
  const { verdict } = await prober.prepare(worker);
  // `any` is a result like another where nothing says what to expect.
  const isWrong = verdict?.outcome === "wrong-result" && probe.equals !== undefined;
  if (verdict && verdict.outcome !== "wrong-result") {
    const { outcome, message } = verdict;
    return { name, outcome, result: describeError(verdict), digest: null, instantiations: null, message };
  }

  const read = await unlessNoAnswer(new VariantReader(session, prober, worker, 1).readAt(1));
  const sample =
    read?.digest && worker.takesSamples ? await prober.sample(worker, 1, { readsAll: true, counts: true }) : undefined;
  const remarks = [
    isWrong && `It is not identical to \`equals\`, which is ${probe.equals}.`,
    read?.holdsError && "The compiler gives up on a part of it, once that part is read.",
    !read && "The compiler did not answer when it was read in full.",
    read?.digest === null && "It is endless, or too large to read in full.",
  ].filter(Boolean);
  return {
    name,
    outcome: isWrong ? "wrong-result" : "resolved",
    result: read?.text ?? "…",
    digest: read?.digest ?? null,
    instantiations: sample?.instantiations ?? null,
    ...(remarks.length > 0 && { message: remarks.join(" ") }),
  };
}

/** Each has a checker of its own, so that none pays for another. */
export async function measureCases(session: Session, variant: Variant, worker: Worker): Promise<CaseResult[]> {
  const results: CaseResult[] = [];
  for (const entry of Object.entries(variant.cases ?? {}))
    results.push(await measureCase(session, variant, worker, entry));
  return results;
}
