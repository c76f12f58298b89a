import { usefulDepth } from "../../model/outcomes.js";
import type { Change, Limit } from "../../model/report.js";
import { compareVersions } from "../../support/versions.js";
import { isWithinSlack } from "./entry.js";
import { newLimitErrors } from "./limit-errors.js";

/** A change of no more instantiations than this is none, whatever its share of a tiny count. */
const COUNT_ALLOWANCE = 20;

export type LimitChange = Pick<
  Change,
  "kind" | "fails" | "depth" | "limitErrors" | "case" | "example" | "results" | "counts"
>;

interface CostRules {
  tolerancePercent: number;
  /** The probe reads its result level by level. */
  isRead: boolean;
}

function compareDepths(before: Limit, after: Limit): LimitChange | undefined {
  if (after.outcome === "unsupported") {
    if (before.outcome === "unsupported") return undefined;
    // `since` excuses a compiler older than the baseline's, and not one that the variant used to run on.
    const isOlder = compareVersions(after.compiler, before.compiler) < 0;
    if (isOlder) return { kind: "skipped", fails: false, depth: null };
  }
  if (isWithinSlack(before, after)) return undefined;
  // A variant at its ceiling may go any amount deeper.
  if (after.deepest < before.deepest && after.outcome) return { kind: "shallower", fails: true, depth: null };
  if (after.deepest > before.deepest && before.outcome) return { kind: "deeper", fails: false, depth: null };
  return undefined;
}

export function compareCount(was: number, now: number, tolerancePercent: number): "dearer" | "cheaper" | undefined {
  if (Math.abs(now - was) <= Math.max(COUNT_ALLOWANCE, (was * tolerancePercent) / 100)) return undefined;
  return now > was ? "dearer" : "cheaper";
}

type Counts = Record<string, number>;

export function compareCounts(before: Counts, after: Counts, tolerancePercent: number): LimitChange | undefined {
  const moved = Object.entries(before)
    .map(([depth, was]) => ({ depth: Number(depth), was, now: after[depth] ?? was }))
    .filter(({ was, now }) => compareCount(was, now, tolerancePercent))
    .sort((a, b) => b.now / b.was - a.now / a.was);
  const telling = moved.find(({ was, now }) => now > was) ?? moved.at(-1);
  if (!telling) return undefined;
  const { depth, was, now } = telling;
  return { kind: now > was ? "dearer" : "cheaper", fails: now > was, depth, counts: [was, now] };
}

export const sharesOwnCounts = (before: Limit, after: Limit): boolean =>
  Object.keys(before.ownInstantiations ?? {}).some((depth) => after.ownInstantiations?.[depth] !== undefined);

/**
 * The cost of the type alone decides. A probe's whole count also has its reading and its assertions, whose cost
 * differs between compilers, so across compilers it serves only where nothing is read and there is no other count.
 */
function compareCosts(before: Limit, after: Limit, { tolerancePercent, isRead }: CostRules): LimitChange | undefined {
  const whole = compareCounts(before.instantiations, after.instantiations, tolerancePercent);
  const isSameCompiler = before.compiler === after.compiler;
  if (!sharesOwnCounts(before, after)) return isSameCompiler || !isRead ? whole : undefined;
  const own = compareCounts(before.ownInstantiations ?? {}, after.ownInstantiations ?? {}, tolerancePercent);
  // Only the whole count has the check of the arguments against their constraints.
  return isSameCompiler && whole?.fails && !own?.fails ? whole : own;
}

/** The findings that an entry can give only if it recorded `levelsOff` and limit errors. */
export function compareBeside(before: Limit, after: Limit): LimitChange[] {
  const findings: LimitChange[] = [];
  if (after.levelsOff && after.levelsOff < usefulDepth(before))
    findings.push({ kind: "levels-off", fails: true, depth: null });
  else if (before.levelsOff && (after.levelsOff ?? after.deepest - 2) > before.levelsOff) {
    findings.push({ kind: "deeper", fails: false, depth: null });
  }
  const limitErrors = newLimitErrors(before, after);
  if (limitErrors.length > 0) findings.push({ kind: "limit-error", fails: true, depth: null, limitErrors });
  return findings;
}

export function compareLimits(before: Limit, after: Limit, tolerancePercent: number, isRead = false): LimitChange[] {
  const beside = before.limitErrors ? compareBeside(before, after) : [];
  const depth = compareDepths(before, after);
  // A type that now stops following its input compiles deeper, and that is no gain.
  const isFalseGain = depth?.kind === "deeper" && beside.some(({ kind }) => kind !== "limit-error");
  const findings = [...(depth && !isFalseGain ? [depth] : []), ...beside];
  const cost = compareCosts(before, after, { tolerancePercent, isRead });
  // A loss is the news; a saving beside it is not.
  return cost && (cost.fails || !findings.some(({ fails }) => fails)) ? [...findings, cost] : findings;
}

export function isUnder(minDepth: number, { deepest, outcome }: Limit): boolean {
  return deepest < minDepth && outcome !== null && outcome !== "unsupported";
}
