import type { Compiler } from "../../engine/compilers/installed.js";
import type { Session } from "../../engine/session.js";
import { LADDER } from "../../model/depths.js";
import type { Agreement, Result } from "../../model/report.js";
import { range, unique } from "../../support/collections.js";
import type { Variant } from "../variant.js";
import { soleProber } from "./probers.js";

const EVERY_DEPTH_UP_TO = 8;

function sampleOf(deepest: number): number[] {
  const depths = [...range(1, EVERY_DEPTH_UP_TO), ...LADDER, deepest].filter((depth) => depth <= deepest);
  return unique(depths).sort((a, b) => a - b);
}

/** Compares each expression's result with the first one's, at depths that both reach. */
export async function findAgreements(
  session: Session,
  [first, ...others]: Variant[],
  compiler: Compiler,
  results: Result[],
): Promise<Agreement[]> {
  const deepestOf = ({ name }: Variant): number =>
    results.find((result) => result.variant === name && result.compiler === compiler.version)?.deepest ?? 0;
  if (!first || others.length === 0) return [];
  const agreements: Agreement[] = [];
  for (const other of others) {
    const shared = Math.min(deepestOf(first), deepestOf(other));
    if (shared === 0) continue;
    const pair = { ...other, probe: async () => ({ type: other.name, equals: first.name, read: true }) };
    const { prober, worker } = await soleProber(session, pair, compiler);
    const agreement: Agreement = {
      compiler: compiler.version,
      variants: [first.name, other.name],
      sameAt: [],
      differsAt: null,
    };
    for (const depth of sampleOf(shared)) {
      const { outcome } = await (depth === 1 ? prober.prepare(worker) : prober.probe(worker, depth));
      if (outcome === "wrong-result") agreement.differsAt = depth;
      // Any other failure is the comparison's own limit, and says nothing of the results.
      if (outcome !== "resolved" || !prober.verified) break;
      agreement.sameAt.push(depth);
    }
    agreements.push(agreement);
  }
  return agreements;
}
