// Makes one report of the projects that were compared, or of the saved reports of several shards.

import type { CheckResult } from "../check/result.js";
import { checkedTypes, errorsOf, isFinished } from "../check/result.js";
import type {
  Change,
  ComparisonCause,
  ComparisonReport,
  Growth,
  LessChecked,
  ProjectTotals,
  ReportedError,
  Totals,
} from "../model/comparison.js";
import { keyOfError } from "../model/comparison.js";
import type { PlacedDiagnostic } from "../model/program.js";
import { groupBy, sumOf, unique, uniqueBy } from "../support/collections.js";
import { displayPath } from "../support/paths.js";
import { listOfWords, someOf } from "../support/text.js";
import { gateOf } from "./gate.js";
import { changeOf } from "./growth/lines.js";
import type { GrowthSplit } from "./growth/rule.js";
import type { ComparedProject } from "./projects.js";

export function reportedError({ file, line, column, code, message, details }: PlacedDiagnostic): ReportedError {
  return { file: file ?? null, line, column, code, message, details };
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
    errors: isFinished(result) ? errorsOf(result).length : null,
  };
}

/** A sum that lacks one project's count would pass for the whole, so there is none. */
function sumOfTotals(all: Totals[]): Totals {
  const sum = (field: "instantiations" | "types" | "errors"): number | null =>
    all.some((totals) => totals[field] === null) ? null : sumOf(all.map((totals) => totals[field] as number));
  return {
    compiler: listOfWords(unique(all.map(({ compiler }) => compiler))),
    instantiations: sum("instantiations"),
    types: sum("types"),
    milliseconds: sumOf(all.map(({ milliseconds }) => milliseconds)),
    errors: sum("errors"),
  };
}

export function sidesOf(projects: ProjectTotals[]): Pick<ComparisonReport, "before" | "after" | "projects" | "growth"> {
  const splits = projects.flatMap(({ growth }) => growth ?? []);
  const sum = (part: keyof Growth): number => sumOf(splits.map((split) => split[part]));
  return {
    growth: splits.length > 0 ? { untouchedCode: sum("untouchedCode"), newCode: sum("newCode") } : null,
    before: sumOfTotals(projects.flatMap(({ before }) => before ?? [])),
    after: sumOfTotals(projects.map(({ after }) => after)),
    projects,
  };
}

const CIRCULAR_REFERENCES = 6202;

/** A file that two projects share has its errors in both. Each project in a circle reports it, starting from itself. */
export function distinctErrors<Entry extends ReportedError>(errors: Entry[]): Entry[] {
  return uniqueBy(errors, (error) => (error.code === CIRCULAR_REFERENCES ? "circle" : keyOfError(error)));
}

/** One edit may be the cause in several projects. Largest first. */
export function joinCauses(causes: ComparisonCause[], projectCount: number): ComparisonCause[] {
  const keyOf = ({
    errors,
    instantiations,
    instantiationsWithout,
    hang,
    togetherWith,
    otherCopies,
    peers,
    ...change
  }: ComparisonCause): string => JSON.stringify(change);
  const joined = [...groupBy(causes, keyOf).values()].map((alike): ComparisonCause => {
    const first = alike[0] as ComparisonCause;
    return {
      ...first,
      errors: distinctErrors(alike.flatMap(({ errors }) => errors)),
      instantiations: sumOf(alike.map(({ instantiations = 0 }) => instantiations)) || undefined,
      // It is one project's, and would be read as that of all.
      instantiationsWithout: projectCount === 1 ? first.instantiationsWithout : undefined,
      hang: alike.find(({ hang }) => hang)?.hang,
    };
  });
  const count = ({ instantiations = 0 }: ComparisonCause): number => instantiations;
  return joined.sort(
    (a, b) => Number(b.hang ?? 0) - Number(a.hang ?? 0) || count(b) - count(a) || b.errors.length - a.errors.length,
  );
}

export type Findings = Pick<
  ComparisonReport,
  | "causes"
  | "lines"
  | "hangs"
  | "lessChecked"
  | "skipLibCheck"
  | "peerConflicts"
  | "classicApiUsers"
  | "patch"
  | "notes"
  | "warnings"
>;
export type Request = Pick<ComparisonReport, "base" | "ts" | "with" | "prepare" | "shard" | "shardOf">;

export interface GateSettings extends Pick<ComparisonReport["gate"], "tolerance" | "isByStatement"> {
  accepted: string | null;
  allowUnchecked?: boolean;
}

function displayed<Entry extends { file?: string | null }>(entry: Entry): Entry {
  return entry.file ? { ...entry, file: displayPath(entry.file) } : entry;
}

function displayedCause(cause: ComparisonCause): ComparisonCause {
  const change = (each: Change): Change => (each.kind === "edit" ? displayed(each) : each);
  return {
    ...(cause.kind === "edit" ? displayed(cause) : cause),
    errors: cause.errors.map(displayed),
    undoneWith: cause.undoneWith?.map(change),
    togetherWith: cause.togetherWith?.map(change),
  };
}

function displayedLess(less: LessChecked): LessChecked {
  if (less.kind === "files") return { ...less, files: less.files.map(displayPath) };
  return less.kind === "nocheck" ? displayed(less) : less;
}

function growthOf({ untouchedCode, newCode, written, faults }: GrowthSplit): ProjectTotals["growth"] {
  // A statement's own count may include a first use that it has only taken over from another.
  const costliest = written[0] ? Math.max(0, Math.min(changeOf(written[0]), newCode)) : 0;
  const shown = faults.map((fault) => (fault.kind === "statement" ? displayed(fault) : fault));
  return { untouchedCode, newCode, statements: written.length, costliest, faults: shown };
}

/** Every path that it is given is absolute. `leftOut` are clauses on what no project's check covers. */
export function reportOf(
  request: Request,
  compared: ComparedProject[],
  findings: Findings,
  { accepted, allowUnchecked, ...rule }: GateSettings,
  leftOut: string[],
): ComparisonReport {
  const projects = compared.map((project) => ({
    tsconfig: displayPath(project.tsconfig),
    before: project.isNew ? null : totalsOf(project.before.result, project),
    after: totalsOf(project.after.result, project),
    hasGrown: project.verdict.hasGrown,
    growth: project.verdict.split && growthOf(project.verdict.split),
  }));
  const errorsIn = (field: "newErrors" | "goneErrors"): ReportedError[] =>
    distinctErrors(compared.flatMap(({ verdict }) => verdict[field]).map(reportedError)).map(displayed);
  const refused = compared.flatMap(({ verdict }) => verdict.refusedOptions);
  const within = (tsconfigs: string[], clause: string): string =>
    compared.length > 1 || request.shard ? `in ${someOf(tsconfigs.map(displayPath), 2)}, ${clause}` : clause;
  const obstacles = compared.flatMap(({ tsconfig, verdict }) =>
    verdict.obstacles.map((each) => ({ ...each, tsconfig })),
  );
  const excusable = [...groupBy(obstacles, ({ reason }) => reason)]
    .map(([reason, alike]) =>
      within(
        alike.map(({ tsconfig }) => tsconfig),
        reason,
      ),
    )
    .concat(leftOut);
  const unchecked = compared.flatMap(({ tsconfig, verdict }) =>
    verdict.unchecked.map((clause) => within([tsconfig], clause)),
  );
  if (!allowUnchecked) unchecked.push(...excusable);
  const remedies = unique(obstacles.map(({ remedy }) => remedy));
  if (excusable.length > 0) remedies.push("To pass with a warning about what went unchecked, give --allow-unchecked.");

  const report: Omit<ComparisonReport, "gate"> = {
    formatVersion: 1,
    ...request,
    ...sidesOf(projects),
    accepted,
    newErrors: errorsIn("newErrors"),
    goneErrors: errorsIn("goneErrors"),
    refusedOptions: distinctErrors(
      refused.map((error) => displayed({ option: error.option, ...reportedError(error) })),
    ),
    ...findings,
    hangs: findings.hangs.map((hang) => displayed({ ...hang, project: displayPath(hang.project) })),
    causes: joinCauses(findings.causes.map(displayedCause), projects.length),
    lines: findings.lines.map(displayed),
    lessChecked: findings.lessChecked?.map(displayedLess),
    skipLibCheck: findings.skipLibCheck?.map((each) => ({ ...each, project: displayPath(each.project) })),
    nextSteps: allowUnchecked ? [] : remedies.map((text) => ({ text })),
    warnings: [...findings.warnings, ...(allowUnchecked ? excusable.map((clause) => `${clause}.`) : [])],
    incomplete: unchecked.length > 0 || undefined,
  };
  return { ...report, gate: gateOf(report, rule, unchecked) };
}
