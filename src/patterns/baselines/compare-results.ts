// Finds the cases and examples that give another result than the baseline has, or cost more.

import type { CaseResult, Example, Limit } from "../../model/report.js";
import { compareCount, type LimitChange } from "./compare.js";

const NOT_RECORDED = "(the baseline has only a digest of it)";

type Recorded = Pick<CaseResult, "result" | "digest">;

function changedResult(before: Recorded, after: Recorded): LimitChange {
  return { kind: "result", fails: true, depth: null, results: [before.result, after.result] };
}

function compareCase(
  before: CaseResult | undefined,
  after: CaseResult,
  tolerancePercent: number,
): LimitChange | undefined {
  if (after.outcome === "wrong-result" && (!before || before.digest === after.digest)) {
    return { kind: "unmet", fails: true, depth: null };
  }
  if (!before) return undefined;
  const [failed, fails] = [before, after].map(({ outcome }) => outcome !== "resolved" && outcome !== "wrong-result");
  // Compilers give one limit different codes, and a case that has begun to resolve is no loss.
  if (failed) return fails ? undefined : { ...changedResult(before, after), fails: after.outcome === "wrong-result" };
  if (fails || before.digest !== after.digest) return changedResult(before, after);
  if (before.instantiations === null || after.instantiations === null) return undefined;
  const kind = compareCount(before.instantiations, after.instantiations, tolerancePercent);
  return kind && { kind, fails: kind === "dearer", depth: null, counts: [before.instantiations, after.instantiations] };
}

/** With no `before`, only `equals` is checked. */
export function compareCases(before: Limit | undefined, after: Limit, tolerancePercent: number): LimitChange[] {
  const named = (limit: Limit | undefined, name: string): CaseResult | undefined =>
    limit?.cases?.find((each) => each.name === name);
  const changes = (after.cases ?? []).flatMap((now) => {
    const change = compareCase(named(before, now.name), now, tolerancePercent);
    return change ? { ...change, case: now.name } : [];
  });
  // A variant that is broken or unsupported runs no case, and is reported for that.
  const wasRun = after.deepest > 0 || after.cases;
  const gone = wasRun ? (before?.cases ?? []).filter(({ name }) => !named(after, name)) : [];
  return [...changes, ...gone.map(({ name }): LimitChange => ({ kind: "gone", fails: true, depth: null, case: name }))];
}

/** One change is enough to show, and the shortest is the easiest to read. */
export function compareExamples(before: Limit, after: Limit): LimitChange[] {
  const changed = (before.examples ?? []).flatMap((was): [Example, Example][] => {
    const now = after.examples?.find(({ type }) => type === was.type);
    return now && now.digest !== was.digest ? [[was, now]] : [];
  });
  const [shortest] = changed.sort(([a], [b]) => a.result.length - b.result.length);
  return shortest ? [{ ...changedResult(...shortest), example: shortest[0].type }] : compareGenerated(before, after);
}

function compareGenerated({ generated: before }: Limit, { generated: after }: Limit): LimitChange[] {
  if (!before || !after) return [];
  const change = { kind: "result", fails: true, depth: null } as const;
  if (after.changed) return [{ ...change, example: after.changed.type, results: [NOT_RECORDED, after.changed.result] }];
  // One changed result in 64 keeps its character.
  const isHidden = before.each === after.each && before.all !== after.all;
  return isHidden ? [{ ...change, example: "a generated input", results: [NOT_RECORDED, "another digest"] }] : [];
}
