// The limits on work, on sizes and on comparisons.

import { LIMITS } from "../../model/limits.js";
import type { Cause, Diagnosis } from "./cause.js";
import { culpritsOf, declaredAt, hitOn } from "./cause.js";
import { gauged } from "./limits.js";

export function budget(diagnosis: Diagnosis): Cause | undefined {
  if (!hitOn(diagnosis, "instantiations")) return undefined;
  const busiest = (diagnosis.reading?.busiest ?? []).filter(({ count }) => count >= 15);
  const { limit, facts } = gauged(diagnosis, busiest);
  return {
    limit,
    facts,
    marks: declaredAt(busiest),
    advice: LIMITS.instantiations.advice,
  };
}

export function sizeOrComparison(diagnosis: Diagnosis): Cause | undefined {
  const { reading, status } = diagnosis;
  if (!reading || !hitOn(diagnosis, reading.gauge)) return undefined;
  const frames =
    reading.gauge === "comparison"
      ? culpritsOf(diagnosis).filter(({ count }) => count > 1)
      : culpritsOf(diagnosis).slice(-1);
  const { limit, facts } = gauged(diagnosis, frames);
  const cause = {
    limit,
    facts,
    marks: declaredAt(frames.length > 0 ? frames : [{ ...reading, name: "here" }]),
    advice: LIMITS[reading.gauge].advice,
    // The advice for the other limits is a kind of fix, which is tried.
    isAdviceForUser: ["relations", "comparison"].includes(reading.gauge),
  };
  if (status.error?.stage === "comparison") {
    return {
      ...cause,
      facts: [...facts, "It arose in the comparison with `equals`, and not in the type."],
      advice: "Compare a leaf, through `path`.",
    };
  }
  if (reading.gauge !== "comparison" || status.error?.stage !== "declaration") return cause;
  return {
    ...cause,
    facts: [...facts, "It arose in a declaration, where the type is still generic and is unfolded to be compared."],
    isRewritable: true,
  };
}

export function declarationSize({ status }: Diagnosis): Cause | undefined {
  if (status.error?.code !== 7056) return undefined;
  return {
    limit: LIMITS.declarationSize.name,
    facts: [
      "Its inferred type is too long to write into the declaration file. A type with no name is written out in full wherever it stands.",
    ],
    marks: [],
    advice: LIMITS.declarationSize.advice,
    isAdviceForUser: true,
  };
}

export function comparisonGivesUp({ gaveUp, status }: Diagnosis): Cause | undefined {
  if (!gaveUp || (status.error && status.error.outcome !== "wrong-result" && status.error.outcome !== "error"))
    return undefined;
  const when = gaveUp.repeats > 1 ? `after ${gaveUp.repeats} like levels` : `${gaveUp.depth} levels down`;
  const from = status.error?.depth ? `From depth ${status.error.depth} the` : "The";
  return {
    limit: "a comparison that gives up",
    facts: [
      `${from} compiler stops comparing ${when}, and assumes that the rest matches. It reports nothing, so a wrong leaf below that goes unseen.`,
    ],
    marks: declaredAt([{ ...gaveUp, name: "the comparison" }]),
    advice: "Do not rely on one comparison to reach that deep. Compare the inner types, or the leaf, on their own.",
  };
}
