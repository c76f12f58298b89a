// The limits that a recursive type meets by calling itself.

import { LIMITS } from "../../model/limits.js";
import { childOf } from "../../source/tree.js";
import { isAtLeast } from "../../support/versions.js";
import type { Cause, Diagnosis } from "./cause.js";
import { culpritsOf, declaredAt, HELD_ADVICE, hitOn, markOf } from "./cause.js";
import { gauged } from "./limits.js";

export function heldCall(diagnosis: Diagnosis): Cause | undefined {
  const calls = hitOn(diagnosis, "nesting") ? diagnosis.recursion.openCalls : [];
  const held = calls
    .filter(({ position }) => position !== "tail")
    .sort((a, b) => Number(b.position in HELD_ADVICE) - Number(a.position in HELD_ADVICE));
  if (calls.length === 0) return undefined;
  const { limit, facts } = gauged(diagnosis);
  const marks = (held.length > 0 ? held : calls).map((call) => markOf(diagnosis, call));
  if (held[0]) {
    const why = "Each level stays open while the next is evaluated, as the recursive call is not in tail position.";
    return {
      limit,
      facts,
      details: [why],
      marks,
      // No rewrite of the call helps where the input has no end.
      advice: HELD_ADVICE[held[0].position] ?? (diagnosis.needs === "endless" ? undefined : LIMITS.nesting.advice),
      isRewritable: true,
    };
  }
  if (!isAtLeast(diagnosis.compiler, "4.5")) {
    const advice = "Upgrade to 4.5 or later, or take several elements a step.";
    return { limit, marks, facts, details: ["Before 4.5, even a call in tail position stays open."], advice };
  }
  const plain = calls.find(({ to }) => childOf(to.node, "type")?.kind !== "ConditionalType");
  const why = plain
    ? `The call is in tail position, but stays open, as ${plain.to.name} is no conditional type.`
    : "The call is in tail position, but stays open. The compiler makes no tail call where it takes a union member by member.";
  return {
    limit,
    marks,
    facts,
    details: [why],
    advice: plain
      ? undefined
      : "Wrap both sides of the test in brackets, `[T] extends [U]`, if the union can be taken whole.",
  };
}

export function lazyAccumulator(diagnosis: Diagnosis): Cause | undefined {
  const lazy = hitOn(diagnosis, "nesting") ? diagnosis.recursion.lazyArguments : [];
  if (lazy.length === 0) return undefined;
  const { limit, facts } = gauged(diagnosis);
  const isLoop = lazy.some(({ call }) => call.position === "tail");
  return {
    limit,
    facts,
    details: [
      "The accumulator is never evaluated along the way. Each step's object waits for the one before, and the first read opens them all.",
    ],
    marks: lazy.map(({ call, argument }) =>
      markOf(diagnosis, { ...call, node: argument }, "an accumulator that waits to be read"),
    ),
    advice: isLoop
      ? "Evaluate it at each step: take its contents out with `extends infer`, and pass those on."
      : "Collect the steps with an intersection (`Shape & { … }`), which waits for nothing, and map over it once at the end.",
    isRewritable: true,
  };
}

export function otherNesting(diagnosis: Diagnosis): Cause | undefined {
  if (!hitOn(diagnosis, "nesting")) return undefined;
  const frames = culpritsOf(diagnosis);
  const { limit, facts } = gauged(diagnosis, frames);
  return {
    limit,
    facts,
    details: ["None of its own calls was seen open, so there is no one call to point at."],
    marks: declaredAt(frames),
  };
}

export function tailCalls(diagnosis: Diagnosis): Cause | undefined {
  if (!hitOn(diagnosis, "tailCalls")) return undefined;
  const { recursion } = diagnosis;
  const calls = recursion.culprits
    .flatMap((culprit) => recursion.callsIn(culprit))
    .filter(({ position, to }) => position === "tail" && recursion.culprits.includes(to));
  return {
    ...gauged(diagnosis),
    marks: calls.length > 0 ? calls.map((call) => markOf(diagnosis, call)) : declaredAt(culpritsOf(diagnosis)),
    advice:
      diagnosis.needs === "endless"
        ? "Look for the case that never reaches the end, such as a plain `number` or `string`, and test for it first."
        : LIMITS.tailCalls.advice,
  };
}
