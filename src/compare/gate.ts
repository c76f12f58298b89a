// Turns what a comparison found into the reasons for which it fails.

import type { ComparisonReport, CostFault, ProjectTotals } from "../model/comparison.js";
import { placeOf } from "../model/program.js";
import { unique } from "../support/collections.js";
import { formatNumber, percentBetween, plural } from "../support/text.js";

type Gate = ComparisonReport["gate"];

const isOrAre = (count: number, noun: string): string => `${plural(count, noun)} ${count === 1 ? "is" : "are"}`;

function faultClause(fault: CostFault, { before, growth }: ProjectTotals, within: string): string {
  const count = formatNumber(fault.instantiations);
  if (fault.kind === "statement") return `the statement at ${placeOf(fault)} adds ${count} instantiations`;
  if (fault.kind === "newCode")
    return `${plural(growth?.statements ?? 0, "new statement")}${within} add ${count} instantiations, far more for each than the others take`;
  const was = before?.instantiations ?? 0;
  const share = was > 0 ? `, ${percentBetween(was, was + fault.instantiations)} of the earlier count` : "";
  return `untouched code${within} takes ${count} more instantiations${share}`;
}

function costClauses(project: ProjectTotals, within: string, tolerance: number): string[] {
  const { before, after, growth } = project;
  if (growth) return growth.faults.map((fault) => faultClause(fault, project, within));
  const [was, is] = [before?.instantiations ?? 0, after.instantiations ?? 0];
  const amount = was > 0 ? `by ${percentBetween(was, is)}` : "from none";
  return [`instantiations grew ${amount}${within}, and the tolerance is ${tolerance}%`];
}

/** Each project is gated by itself, so that shards give the verdict of the whole. */
export function gateOf(
  { projects, newErrors, refusedOptions, hangs, accepted }: Omit<ComparisonReport, "gate">,
  { tolerance, isByStatement }: Pick<Gate, "tolerance" | "isByStatement">,
  unchecked: string[],
): Gate {
  const within = (tsconfig: string): string => (projects.length > 1 ? ` in ${tsconfig}` : "");
  const failures: string[] = [];
  const refused = unique(refusedOptions.map(({ option, message }) => option ?? message));
  if (refused.length > 0) failures.push(`${isOrAre(refused.length, "option")} refused`);
  if (newErrors.length > 0) failures.push(`${isOrAre(newErrors.length, "error")} new`);
  for (const { project } of hangs) failures.push(`the check no longer finishes${within(project)}`);
  const grown = accepted ? [] : projects.filter(({ hasGrown }) => hasGrown);
  failures.push(...unique(grown.flatMap((project) => costClauses(project, within(project.tsconfig), tolerance))));
  const reasons = [...failures, ...unchecked];
  return { passed: reasons.length === 0, tolerance, isByStatement, reasons, failures: failures.length };
}
