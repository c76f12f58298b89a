// Names the limit that a result ran into, and says so where the evidence does not decide.
import { countsOf, projectedCount } from "../model/growth.js";
import type { Failure, Result } from "../model/report.js";
import { range } from "../support/collections.js";
import { formatNumber } from "../support/text.js";
import { isAtLeast } from "../support/versions.js";
import { type Cycle, isHeld } from "./recursion.js";

export interface Cause {
  /** `undefined` where the evidence does not decide. */
  limit?: string;
  evidence: string[];
}

const TAIL_CALLS = 1000;
const INSTANTIATION_BUDGET = 5_000_000;

function isNearFractionOf(limit: number, depth: number, mostParts: number): boolean {
  return range(1, mostParts).some((parts) => Math.abs(limit / parts - depth) <= 4);
}

function instantiationCause(result: Result, failure: Failure, cycles: Cycle[]): Cause {
  const { compiler, deepest, probes } = result;
  const hasTailCalls = isAtLeast(compiler, "4.5");
  const nesting = hasTailCalls ? 100 : 50;
  const spent = probes.find(({ depth }) => depth === failure.depth)?.instantiations ?? null;
  if (spent !== null && spent >= INSTANTIATION_BUDGET) {
    const evidence = `The failing probe made ${formatNumber(spent)} instantiations, and one statement may make ${formatNumber(INSTANTIATION_BUDGET)}.`;
    return { limit: "the instantiation budget", evidence: [evidence] };
  }
  const isCheap =
    spent !== null || (countsOf(probes).size > 1 && projectedCount(probes, failure.depth) < INSTANTIATION_BUDGET / 10);
  const cost =
    spent === null
      ? []
      : [
          `The failing probe made ${formatNumber(spent)} instantiations, under the budget of ${formatNumber(INSTANTIATION_BUDGET)}.`,
        ];
  const calls = cycles.flatMap((cycle) => cycle.calls);
  // From 7.1, nesting has codes of its own, whose message names the types.
  const saysNested = failure.code === 5114 || failure.code === 5115;
  const held = calls.filter((call) => isHeld(call) && (!saysNested || failure.message.includes(`'${call.from.name}'`)));
  const hasTail = calls.some(({ position }) => position === "tail");

  const hasLoop = hasTailCalls && cycles.some((cycle) => cycle.calls.every(({ position }) => position === "tail"));
  // Beside a loop of tail calls, only a depth just under a fraction of the nesting limit points at nesting.
  const fitsNesting = hasLoop ? held.length > 0 && isNearFractionOf(nesting, deepest, 4) : deepest <= nesting;
  if (saysNested || (isCheap && fitsNesting)) {
    const why = hasTailCalls
      ? held.length > 0 &&
        "A recursive call is not in tail position, so each level stays open while the next is evaluated."
      : "Before 4.5, even a call in tail position stays open.";
    const share = deepest > 0 ? `: about ${Math.max(1, Math.round(nesting / deepest))} for each level here` : "";
    const bound = `The compiler allows ${nesting} nested instantiations${deepest <= nesting ? share : ""}.`;
    const wording = saysNested && deepest > 0 && 'The message says "infinitely circular" of finite types too.';
    return {
      limit: "nested instantiations",
      evidence: [why, bound, ...cost, wording].filter((line) => line !== false),
    };
  }
  // No nesting goes as deep as this, and a level may take one tail call or several.
  const callsPerLevel = Math.round(TAIL_CALLS / Math.max(1, deepest));
  const fitsTailCalls = isNearFractionOf(TAIL_CALLS, deepest, 9);
  if (isCheap && hasTailCalls && hasTail && deepest > nesting && fitsTailCalls) {
    const bound = `The compiler follows ${formatNumber(TAIL_CALLS)} tail calls in a row: ${callsPerLevel} for each level here.`;
    return { limit: "tail calls", evidence: [bound, ...cost] };
  }
  const candidates = [`nested instantiations (${nesting})`, ...(hasTailCalls ? [`tail calls (${TAIL_CALLS})`] : [])];
  if (!isCheap) candidates.push("the instantiation budget");
  return {
    evidence: [
      `TS${failure.code} can mean ${candidates.join(" or ")}, and neither the depth nor the syntax says which.`,
      ...cost,
    ],
  };
}

function tooComplexCause({ code }: Failure): Cause {
  if (code === 2590) return { limit: "union size", evidence: ["A union may not reach 100,000 members."] };
  if (code === 2859) return { limit: "comparison size", evidence: ["One comparison related too many pairs of types."] };
  return { limit: "tuple size", evidence: ["A tuple may not reach 10,000 elements."] };
}

export function limitHit(result: Result, failure: Failure, cycles: Cycle[]): Cause {
  switch (failure.outcome) {
    case "too-deep": {
      if (failure.code !== 2321) return instantiationCause(result, failure, cycles);
      const own =
        failure.stage === "comparison"
          ? ["It arose in the comparison with `equals`, not in the type. Compare a leaf, through `path`."]
          : [];
      return { limit: "comparison depth", evidence: ["Comparing two types stops 100 levels down.", ...own] };
    }
    case "too-complex":
      return tooComplexCause(failure);
    case "circular":
      return {
        limit: "an eager circular reference",
        evidence: ["The compiler needs the type in order to work out the type."],
      };
    case "wrong-result": {
      if (result.deepest === 0)
        return { evidence: ["The result is wrong from depth 1: look at the type, `path` and `equals`."] };
      const seen = `The result is right up to depth ${result.deepest} and wrong after it, and the compiler reports no limit.`;
      if (result.deepest < 99 || result.deepest > 101 || !isAtLeast(result.compiler, "7.1")) {
        return { limit: "the type's own silent cap", evidence: [seen] };
      }
      return {
        evidence: [
          seen,
          "The type may have a silent cap of its own, or a comparison in it gave up: from 7.1, one that goes 100 levels down holds without an error.",
        ],
      };
    }
    case "error":
      return {
        limit: "the type's own declaration",
        evidence: ["This is an ordinary error, as when overloads or a depth counter run out."],
      };
    default:
      return {
        limit: "this machine",
        evidence: ["The compiler did not answer, so no limit of its own was reached and the depth is approximate."],
      };
  }
}
