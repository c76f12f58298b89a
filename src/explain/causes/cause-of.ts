// Names the cause from what was measured. Each entry knows one cause, and the first that applies is the answer.

import { LIMITS, limitsWithCode } from "../../model/limits.js";
import { isApproximate } from "../../model/outcomes.js";
import { isProbeFile } from "../../patterns/probe-file.js";
import { noLimit, ownCap } from "./caps.js";
import type { Cause, Diagnosis } from "./cause.js";
import { eagerReference, selfReferringInput, valuesInCircle } from "./cycles.js";
import { heldCall, lazyAccumulator, otherNesting, tailCalls } from "./recursive-calls.js";
import { budget, comparisonGivesUp, declarationSize, sizeOrComparison } from "./sizes.js";

/** With no gauge to go by, only what the compiler said. */
function unknown({ status, noGauges, gaugedWith, compiler, reading }: Diagnosis): Cause {
  if (isApproximate(status.error?.outcome))
    return {
      limit: "this machine",
      facts: ["The compiler did not answer, so it reached no limit of its own."],
      marks: [],
    };
  const [sole, ...others] = limitsWithCode(status.error?.code ?? null);
  const why =
    gaugedWith === compiler
      ? "No gauge stands for this limit."
      : `TypeScript ${gaugedWith}, which stands in for ${compiler}, hits no limit here.`;
  return {
    limit: sole && others.length === 0 ? LIMITS[sole].name : "not known",
    facts: noGauges ? [noGauges] : gaugedWith ? [why] : [],
    marks: [],
    hasNoReason: true,
    isRewritable: status.error?.outcome === "too-deep" && !reading?.isHit,
  };
}

const CAUSES = [
  selfReferringInput,
  valuesInCircle,
  eagerReference,
  declarationSize,
  comparisonGivesUp,
  ownCap,
  heldCall,
  lazyAccumulator,
  otherNesting,
  tailCalls,
  budget,
  sizeOrComparison,
  noLimit,
];

export function causeOf(diagnosis: Diagnosis): Cause {
  for (const applies of CAUSES) {
    const cause = applies(diagnosis);
    if (cause) return { ...cause, marks: cause.marks.filter(({ file }) => !isProbeFile(file)) };
  }
  return unknown(diagnosis);
}
