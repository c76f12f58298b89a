// Makes one report of the projects that were compared, or of the saved reports of several shards.

import type { CheckResult } from "../check/result.js";
import { checkedTypes, errorsOf } from "../check/result.js";
import type { Cause, Change, ComparisonReport, ProjectTotals, ReportedError, Totals } from "../model/comparison.js";
import type { PlacedDiagnostic } from "../model/program.js";
import { groupBy, sumOf, unique, uniqueBy } from "../support/collections.js";
import { displayPath } from "../support/paths.js";
import { listOfWords, percentBetween, plural } from "../support/text.js";
import type { ComparedProject } from "./projects.js";

export function reportedError({ file, line, column, code, message }: PlacedDiagnostic): ReportedError {
  return { file: file ?? null, line, column, code, message };
}

/** Counts that were made in different ways would be read as a change. */
function totalsOf(result: CheckResult, { before, after }: ComparedProject): Totals {
  const ways = [before, after].flatMap((side) => side.result.cost.countedBy ?? []);
  const isCountedAlike = unique(ways).length <= 1;
  const { instantiations, types = null, milliseconds } = result.cost;
  const isCounted = isCountedAlike && checkedTypes(result) && result.cost.countedBy !== "several checkers";
  const counts = isCounted ? { instantiations, types } : { instantiations: null, types: null };
  return {
    compiler: result.compiler,
    ...counts,
    milliseconds: Math.round(milliseconds),
    errors: errorsOf(result).length,
  };
}

/** A sum that lacks one project's count would pass for the whole, so there is none. */
export function sumOfTotals(all: Totals[]): Totals {
  const sum = (field: "instantiations" | "types"): number | null =>
    all.some((totals) => totals[field] === null) ? null : sumOf(all.map((totals) => totals[field] as number));
  return {
    compiler: listOfWords(unique(all.map(({ compiler }) => compiler))),
    instantiations: sum("instantiations"),
    types: sum("types"),
    milliseconds: sumOf(all.map(({ milliseconds }) => milliseconds)),
    errors: sumOf(all.map(({ errors }) => errors)),
  };
}

export function sidesOf(projects: ProjectTotals[]): Pick<ComparisonReport, "before" | "after" | "projects"> {
  return {
    before: sumOfTotals(projects.flatMap(({ before }) => before ?? [])),
    after: sumOfTotals(projects.map(({ after }) => after)),
    projects,
  };
}

export function keyOfError({ file, line, column, code, message }: ReportedError): string {
  return JSON.stringify([file, line, column, code, message]);
}

/** A file that two projects share has its errors in both. */
export function distinctErrors<Entry extends ReportedError>(errors: Entry[]): Entry[] {
  return uniqueBy(errors, keyOfError);
}

/** One edit may be the cause in several projects. Largest first. */
export function joinCauses(causes: Cause[], projectCount: number): Cause[] {
  const keyOf = ({ errors, instantiations, instantiationsWithout, hang, togetherWith, ...change }: Cause): string =>
    JSON.stringify(change);
  const joined = [...groupBy(causes, keyOf).values()].map((alike): Cause => {
    const first = alike[0] as Cause;
    return {
      ...first,
      errors: distinctErrors(alike.flatMap(({ errors }) => errors)),
      instantiations: sumOf(alike.map(({ instantiations = 0 }) => instantiations)) || undefined,
      // It is one project's, and would be read as that of all.
      instantiationsWithout: projectCount === 1 ? first.instantiationsWithout : undefined,
      hang: alike.find(({ hang }) => hang)?.hang,
    };
  });
  const count = ({ instantiations = 0 }: Cause): number => instantiations;
  return joined.sort(
    (a, b) => Number(b.hang ?? 0) - Number(a.hang ?? 0) || count(b) - count(a) || b.errors.length - a.errors.length,
  );
}

const isOrAre = (count: number, noun: string): string => `${plural(count, noun)} ${count === 1 ? "is" : "are"}`;

/** Each project is gated by itself, so that shards give the verdict of the whole. */
export function gateOf(
  { projects, newErrors, refusedOptions, hangs }: Omit<ComparisonReport, "gate">,
  tolerance: number,
  unchecked: string[],
): ComparisonReport["gate"] {
  const within = (tsconfig: string): string => (projects.length > 1 ? ` in ${tsconfig}` : "");
  const failures: string[] = [];
  const refused = unique(refusedOptions.map(({ option, message }) => option ?? message));
  if (refused.length > 0) failures.push(`${isOrAre(refused.length, "option")} refused`);
  if (newErrors.length > 0) failures.push(`${isOrAre(newErrors.length, "error")} new`);
  for (const { project } of hangs) failures.push(`the check no longer finishes${within(project)}`);
  for (const { tsconfig, before, after } of projects.filter(({ hasGrown }) => hasGrown)) {
    const [was, is] = [before?.instantiations ?? 0, after.instantiations ?? 0];
    const amount = was > 0 ? `by ${percentBetween(was, is)}` : "from none";
    failures.push(`instantiations grew ${amount}${within(tsconfig)}, and the tolerance is ${tolerance}%`);
  }
  const reasons = [...failures, ...unchecked];
  return { passed: reasons.length === 0, tolerance, reasons, failures: failures.length };
}

export type Findings = Pick<
  ComparisonReport,
  "causes" | "lines" | "hangs" | "peerConflicts" | "patch" | "notes" | "warnings"
>;
export type Request = Pick<ComparisonReport, "base" | "ts" | "with" | "shard">;

function displayed<Entry extends { file?: string | null }>(entry: Entry): Entry {
  return entry.file ? { ...entry, file: displayPath(entry.file) } : entry;
}

function displayedCause(cause: Cause): Cause {
  const change = (each: Change): Change => (each.kind === "edit" ? displayed(each) : each);
  return {
    ...(cause.kind === "edit" ? displayed(cause) : cause),
    errors: cause.errors.map(displayed),
    undoneWith: cause.undoneWith?.map(change),
    togetherWith: cause.togetherWith?.map(change),
  };
}

/** Every path that it is given is absolute. `leftOut` are clauses on what no project's check covers. */
export function reportOf(
  request: Request,
  compared: ComparedProject[],
  findings: Findings,
  tolerance: number,
  leftOut: string[],
): ComparisonReport {
  const projects = compared.map((project) => ({
    tsconfig: displayPath(project.tsconfig),
    before: project.isNew ? null : totalsOf(project.before.result, project),
    after: totalsOf(project.after.result, project),
    hasGrown: project.verdict.hasGrown,
  }));
  const errorsIn = (field: "newErrors" | "goneErrors"): ReportedError[] =>
    distinctErrors(compared.flatMap(({ verdict }) => verdict[field]).map(reportedError)).map(displayed);
  const refused = compared.flatMap(({ verdict }) => verdict.refusedOptions);
  const unchecked = compared.flatMap(({ tsconfig, verdict }) =>
    verdict.unchecked.map((clause) =>
      compared.length > 1 || request.shard ? `in ${displayPath(tsconfig)}, ${clause}` : clause,
    ),
  );
  unchecked.push(...leftOut);
  const report: Omit<ComparisonReport, "gate"> = {
    formatVersion: 1,
    ...request,
    ...sidesOf(projects),
    newErrors: errorsIn("newErrors"),
    goneErrors: errorsIn("goneErrors"),
    refusedOptions: distinctErrors(
      refused.map((error) => displayed({ option: error.option, ...reportedError(error) })),
    ),
    ...findings,
    hangs: findings.hangs.map((hang) => displayed({ ...hang, project: displayPath(hang.project) })),
    causes: joinCauses(findings.causes.map(displayedCause), projects.length),
    lines: findings.lines.map(displayed),
    incomplete: unchecked.length > 0 || undefined,
  };
  return { ...report, gate: gateOf(report, tolerance, unchecked) };
}
