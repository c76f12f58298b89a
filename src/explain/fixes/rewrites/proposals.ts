import { uniqueBy } from "../../../support/collections.js";
import type { Call, Position, Recursion } from "../../causes/recursion.js";
import { accumulators } from "./accumulator.js";
import { conditionalsForDispatch } from "./dispatch.js";
import { forcedAccumulators } from "./force.js";
import { inlinedResults } from "./inline-result.js";
import { lazyArrays } from "./lazy-arrays.js";
import type { RewriteAttempt } from "./rewrite.js";
import { wrappersOnce } from "./wrapper-once.js";

const UNMOVABLE: Partial<Record<Position, string>> = {
  "type argument": "another type works on its result",
  "indexed access": "a part of its result is picked out",
  operator: "an operator works on its result",
  element: "its result becomes one element, and that nesting is the result's own",
  deferred: "something reads the object around it at once",
  tail: "it is in tail position already",
};

/** What could be tried on some calls, most promising first, and why the others cannot be rewritten. */
export function proposalsFor(recursion: Recursion, calls: Call[]): RewriteAttempt[] {
  const proposals = [
    ...[accumulators, conditionalsForDispatch, lazyArrays, inlinedResults, wrappersOnce].flatMap((propose) =>
      propose(recursion, calls),
    ),
    ...(calls.length === 0 ? forcedAccumulators(recursion) : []),
    ...calls
      .toSorted((a, b) => Number(a.position === "tail") - Number(b.position === "tail"))
      .flatMap((call) => (UNMOVABLE[call.position] ? { call, reason: UNMOVABLE[call.position] as string } : [])),
  ];
  return uniqueBy(proposals, (proposal) =>
    JSON.stringify(
      "edits" in proposal ? proposal.edits.map(({ start, text }) => [start, text]) : proposal.call.node.start,
    ),
  );
}
