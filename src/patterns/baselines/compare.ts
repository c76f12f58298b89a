import { usefulDepth } from "../../model/outcomes.js";
import type { Change, Limit } from "../../model/report.js";
import { compareVersions } from "../../support/versions.js";
import { isWithinSlack } from "./entry.js";
import { newLimitErrors } from "./limit-errors.js";

/** A change of no more instantiations than this is none, whatever its share of a tiny count. */
const COUNT_ALLOWANCE = 20;

export type LimitChange = Pick<Change, "kind" | "fails" | "depth" | "limitErrors">;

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

function compareCounts(before: Limit, after: Limit, tolerancePercent: number): LimitChange | undefined {
  const moved = Object.entries(before.instantiations)
    .map(([depth, was]) => ({ depth: Number(depth), was, now: after.instantiations[depth] ?? was }))
    .filter(({ was, now }) => Math.abs(now - was) > Math.max(COUNT_ALLOWANCE, (was * tolerancePercent) / 100))
    .sort((a, b) => b.now / b.was - a.now / a.was);
  const [costliest, cheapest] = [moved[0], moved.at(-1)];
  if (costliest && costliest.now > costliest.was) return { kind: "dearer", fails: true, depth: costliest.depth };
  return cheapest && { kind: "cheaper", fails: false, depth: cheapest.depth };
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

export function compareLimits(before: Limit, after: Limit, tolerancePercent: number): LimitChange[] {
  const beside = before.limitErrors ? compareBeside(before, after) : [];
  const depth = compareDepths(before, after);
  // A type that now stops following its input compiles deeper, and that is no gain.
  const isFalseGain = depth?.kind === "deeper" && beside.some(({ kind }) => kind !== "limit-error");
  const findings = [...(depth && !isFalseGain ? [depth] : []), ...beside];
  const cost = compareCounts(before, after, tolerancePercent);
  // A loss is the news; a saving beside it is not.
  return cost && (cost.fails || !findings.some(({ fails }) => fails)) ? [...findings, cost] : findings;
}

export function isUnder(minDepth: number, { deepest, outcome }: Limit): boolean {
  return deepest < minDepth && outcome !== null && outcome !== "unsupported";
}
