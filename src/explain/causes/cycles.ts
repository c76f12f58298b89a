// Types and values that lead back to themselves.

import { describeCycle } from "../../model/gauges.js";
import { CIRCLE_IN_MAPPED_TYPE } from "../../model/limits.js";
import { unique, uniqueBy } from "../../support/collections.js";
import { isLibraryFile } from "../../support/paths.js";
import { listOfWords } from "../../support/text.js";
import { isAtLeast } from "../../support/versions.js";
import type { Cause, Diagnosis } from "./cause.js";
import { culpritsOf, declaredAt, HELD_ADVICE, markOf, namesOf } from "./cause.js";

export function selfReferringInput(diagnosis: Diagnosis): Cause | undefined {
  const { reading, circle, status, recursion } = diagnosis;
  const isCircular = status.error?.outcome === "circular";
  const cycle = isCircular ? circle?.cycle : reading?.isHit && reading.cycle;
  if (!cycle) return undefined;
  const named = cycle.map((step) => ({ ...step, name: step.name.replace(/^__(Json|Cycle)\d*$/, "Input.$1") }));
  const walkers = isCircular ? (circle?.stack ?? []).filter(({ file }) => !isLibraryFile(file)) : culpritsOf(diagnosis);
  const calls = recursion.openCalls;
  return {
    limit: "an input that refers to itself",
    facts: [
      `${describeCycle(named)}. ${namesOf(walkers) || "The type"} ${walkers.length > 1 ? "follow" : "follows"} it round, so no limit would be enough.`,
    ],
    marks: [
      ...(calls.length > 0 ? calls.map((call) => markOf(diagnosis, call)) : declaredAt(walkers)),
      ...declaredAt(cycle),
    ],
    advice: calls.some(({ position }) => position === "mapped array")
      ? HELD_ADVICE["mapped array"]
      : "Give the type a cap on its depth, or a list of the types seen so far, and stop at one that comes again.",
    isRewritable: calls.some(({ position }) => position === "mapped array"),
  };
}

export function valuesInCircle({ circle, status }: Diagnosis): Cause | undefined {
  // A variable in a destructuring pattern has no name to go by.
  const steps = uniqueBy(circle?.steps ?? [], ({ name }) => name).filter(({ name }) => name !== "(anonymous)");
  const names = listOfWords(steps.map(({ name }) => name)) || "a value here";
  if (status.error?.outcome !== "circular" || !circle?.steps.some(({ kind }) => kind !== "type")) return undefined;
  return {
    limit: "a circle of values and types",
    facts: [`The compiler needs the type of ${names} in order to work ${steps.length > 1 ? "them" : "it"} out.`],
    marks: declaredAt(steps),
    advice: "Write out the type at one link of the circle, in terms that do not lead back to it.",
  };
}

export function eagerReference(diagnosis: Diagnosis): Cause | undefined {
  const { circle, status, recursion, compiler } = diagnosis;
  if (status.error?.outcome !== "circular" || !circle) return undefined;
  const members = recursion.outline.declarations.filter(({ file, name }) =>
    circle.steps.some((step) => step.file === file && step.name === name),
  );
  const calls = members.flatMap((member) => recursion.callsIn(member)).filter(({ to }) => members.includes(to));
  const defersElements = isAtLeast(compiler, "3.7");
  const eager = calls.filter(({ position }) => position !== "deferred" && !(defersElements && position === "element"));
  const isConditional = eager.some(({ above }) => above.some(({ kind }) => kind === "ConditionalType"));
  const names = listOfWords(unique(circle.steps.map(({ name }) => name)));
  const fact =
    status.error.code === CIRCLE_IN_MAPPED_TYPE
      ? `A mapped type goes through the members of ${names}, and comes back to one that it is still working out.`
      : `The compiler needs ${names} in order to work ${members.length > 1 ? "them" : "it"} out.`;
  return {
    limit: "an eager circular reference",
    facts: [fact],
    marks: eager.length > 0 ? eager.map((call) => markOf(diagnosis, call)) : declaredAt(circle.steps),
    advice:
      `Put the reference where evaluation waits, with nothing indexing it at once: in an interface${defersElements ? ", an array literal (T[])" : ""} or an object literal ({ [key: string]: T } in place of Record<string, T>).` +
      (isConditional && !isAtLeast(compiler, "4.1") ? " A conditional type may call itself from 4.1." : ""),
  };
}
