// The sentence that ends a comparison.

import type { ComparisonReport } from "../model/comparison.js";
import { CHEAP } from "../model/readings.js";
import { sumOf } from "../support/collections.js";
import { formatNumber, plural } from "../support/text.js";

const MOST_REASONS = 5;

function clauses(reasons: string[]): string {
  const shown =
    reasons.length > MOST_REASONS
      ? [...reasons.slice(0, MOST_REASONS), `${reasons.length - MOST_REASONS} more`]
      : reasons;
  return shown.join(shown.length === 2 && !shown.join("").includes(",") ? ", and " : "; ");
}

/** Why a total that has grown passes. */
function growthClause({ projects, growth }: ComparisonReport): string {
  const splits = projects.flatMap((project) => project.growth ?? []);
  const count = sumOf(splits.map(({ statements }) => statements));
  if (!growth || count === 0 || growth.untouchedCode > growth.newCode) return "no code got much costlier";
  const costliest = formatNumber(Math.max(...splits.map((split) => split.costliest)));
  const where = `the growth is in ${plural(count, "new or edited statement")}`;
  return count === 1 ? where : `${where}, of which none adds over ${costliest}`;
}

export function verdictSentence(report: ComparisonReport): string {
  const { gate, before, after, projects, accepted, growth } = report;
  const [failures, unchecked] = [gate.reasons.slice(0, gate.failures), gate.reasons.slice(gate.failures)];
  if (failures.length > 0)
    return `Failed: ${clauses(failures)}.${unchecked.length > 0 ? ` Also, ${clauses(unchecked)}.` : ""}`;
  if (unchecked.length > 0) return `Incomplete: ${clauses(unchecked)}.`;
  if (projects.length === 0) return "Passed: this shard has no project.";
  if (before.compiler !== after.compiler && before.compiler !== "")
    return "Passed: no error is new. Counts on two compilers do not fail a gate.";
  if (accepted && projects.some(({ hasGrown }) => hasGrown))
    return "Passed: no error is new, and the cost is accepted.";
  if (growth) return `Passed: no error is new, and ${growthClause(report)}.`;
  // A new project, and one whose base lacked an import, may have grown with no fault.
  const [was, is] = [before.instantiations, after.instantiations];
  const isWithinTolerance =
    was !== null && is !== null && is - was <= Math.max(CHEAP.instantiations, (was * gate.tolerance) / 100);
  if (!isWithinTolerance) return "Passed: no error is new.";
  return `Passed: no error is new, and instantiations did not grow by more than both ${gate.tolerance}% and ${formatNumber(CHEAP.instantiations)}.`;
}
