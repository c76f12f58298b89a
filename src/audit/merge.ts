// Joins saved audits, such as those of a CI matrix, into one with one gate.

import type { Named } from "../formats/merge.js";
import { describeMissingShard, missingShards } from "../formats/merge.js";
import type { AuditLine, AuditReport } from "../model/audit.js";
import { costsByFile, slowestOf } from "../model/costs.js";
import { placeOf } from "../model/program.js";
import { conflictAmongShards } from "../project/shards.js";
import { unique, uniqueBy } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { someOf } from "../support/text.js";
import { rankLines } from "./findings.js";

type Source = Named<AuditReport>;

function describeScope({ changedSince }: AuditReport): string {
  return changedSince === undefined ? "without --changed" : `with --changed ${changedSince}`;
}

/** An audit of some changes vouches for less than a whole audit, or than one of other changes. */
function scopeConflicts(sources: Source[]): string[] {
  const [first, ...others] = sources as [Source, ...Source[]];
  return others.flatMap(({ name, report }) => {
    if (report.changedSince !== first.report.changedSince)
      return `${first.name} was made ${describeScope(first.report)}, and ${name} ${describeScope(report)}`;
    const commits = unique([first.report, report].flatMap(({ changes }) => changes?.commit ?? []));
    return commits.length > 1 ? `${first.name} and ${name} looked for changes since different commits` : [];
  });
}

/** `holes` say why the audits do not add up to a whole. */
function mergeGates(sources: Source[], holes: string[]): AuditReport["gate"] {
  const gates = sources.flatMap(({ report }) => report.gate ?? []);
  const [first] = gates;
  if (!first) return undefined;
  const hasSameGate = ({ report: { gate } }: Source): boolean =>
    gate !== undefined && gate.failAt === first.failAt && gate.against === first.against;
  const reasonsOf = ({ name, report }: Source): string[] =>
    (report.gate?.reasons ?? []).map((reason) => (sources.length > 1 ? `${reason}, in ${name}` : reason));
  const reasons = [
    ...sources.flatMap(reasonsOf),
    ...sources.filter((source) => !hasSameGate(source)).map(({ name }) => `${name} was not made with the same gate`),
    ...holes,
  ];
  const againstMilliseconds = first.against
    ? gates.reduce((sum, gate) => sum + (gate.againstMilliseconds ?? 0), 0)
    : undefined;
  return {
    ...first,
    passed: reasons.length === 0 && gates.every(({ passed }) => passed),
    againstMilliseconds,
    notes: first.against ? unique(gates.flatMap(({ notes = [] }) => notes)) : undefined,
    reasons,
  };
}

/** Whether both can be audits of the same code. One that lists no files cannot show otherwise. */
function shareFiles(one: AuditReport, other: AuditReport): boolean {
  const filesOf = ({ costs = [] }: AuditReport): string[] => costs.map(({ file }) => file);
  const [first, second] = [filesOf(one), new Set(filesOf(other))];
  const smaller = Math.min(first.length, second.size);
  // Different packages often have a few paths in common, such as src/index.ts.
  return smaller === 0 || first.filter((file) => second.has(file)).length > smaller / 2;
}

/** An audit has only the totals of all its projects, so one that two audits hold cannot be taken out of either. */
function warningsOfOverlaps(sources: Source[]): string[] {
  const warnings: string[] = [];
  for (const [index, later] of sources.entries()) {
    for (const earlier of sources.slice(0, index)) {
      const shared = later.report.projects.filter((project) => earlier.report.projects.includes(project));
      if (shared.length === 0) continue;
      // Audits that were each made in their own package's folder all name their project "tsconfig.json".
      const addsNothing = [earlier, later].some(({ report }) => report.projects.length === shared.length);
      if (addsNothing && !shareFiles(earlier.report, later.report)) continue;
      const both = `${earlier.name} and ${later.name} are both audits of ${someOf(shared)}`;
      if (addsNothing)
        throw new UserError(
          `${both}, so they cannot be added up. Give one of them. To merge different projects, audit each from the same folder.`,
        );
      // As when two applications refer to one library.
      warnings.push(`${both}, which the totals count twice.`);
    }
  }
  return warnings;
}

function joinedChanges(reports: AuditReport[]): AuditReport["changes"] {
  const all = reports.flatMap(({ changes }) => changes ?? []);
  const [first] = all;
  if (!first) return undefined;
  return {
    commit: first.commit,
    checked: all.flatMap(({ checked }) => checked),
    skipped: unique(all.flatMap(({ skipped }) => skipped)),
  };
}

function joined(reports: [AuditReport, ...AuditReport[]]): AuditReport {
  const sum = (
    field:
      | "checkedFiles"
      | "instantiations"
      | "ordinaryErrors"
      | "checkMilliseconds"
      | "gaugedMilliseconds"
      | "omitted",
  ): number => reports.reduce((total, report) => total + (report[field] ?? 0), 0);
  const lines = rankLines(reports.flatMap((report) => report.lines));
  const slowest = slowestOf(reports.flatMap((report) => report.slowest ?? []));
  const costs = reports.flatMap((report) => report.costs ?? []);
  const holderOf = (line: AuditLine | undefined): AuditReport | undefined =>
    reports.find((report) => line && report.lines.includes(line));
  const cheapened = reports.flatMap(({ cheapen }) => cheapen ?? []);
  return {
    ...reports[0],
    gaugedWith: reports.find(({ gaugedWith }) => gaugedWith)?.gaugedWith ?? null,
    limits: Object.assign({}, ...reports.map(({ limits }) => limits).reverse()),
    projects: unique(reports.flatMap(({ projects }) => projects)),
    changedSince: reports.find(({ changedSince }) => changedSince)?.changedSince,
    changes: joinedChanges(reports),
    checkedFiles: sum("checkedFiles"),
    ordinaryErrors: sum("ordinaryErrors"),
    instantiations: reports.every((report) => report.instantiations !== undefined) ? sum("instantiations") : undefined,
    checkMilliseconds: sum("checkMilliseconds"),
    gaugedMilliseconds: sum("gaugedMilliseconds"),
    omitted: sum("omitted"),
    unchecked: uniqueBy(
      reports.flatMap(({ unchecked = [] }) => unchecked),
      ({ file }) => file,
    ),
    lines,
    slowest,
    // An older audit has none, and a sum of the others would pass for the whole.
    costs: reports.every((report) => report.costs)
      ? costsByFile(
          costs,
          costs.flatMap(({ file, lines: own = [] }) => own.map((line) => ({ file, ...line }))),
        )
      : undefined,
    warnings: unique(reports.flatMap(({ warnings }) => warnings)),
    incomplete: reports.find(({ incomplete }) => incomplete)?.incomplete,
    explain: holderOf(lines[0])?.explain,
    cheapen: slowest.flatMap((cost) => cheapened.filter((each) => placeOf(each) === placeOf(cost)))[0],
    shard: undefined,
    shardOf: undefined,
  };
}

export function mergeAudits(given: Source[]): AuditReport {
  // A file that is given twice must not count twice.
  const sources = uniqueBy(given, ({ report }) => JSON.stringify(report));
  const reports = sources.map(({ report }) => report) as [AuditReport, ...AuditReport[]];
  const odd = sources.find(({ report }) => report.compiler !== reports[0].compiler);
  if (odd) throw new UserError(`${sources[0]?.name} and ${odd.name} were not made with the same compiler.`);

  const conflict = conflictAmongShards(sources);
  if (conflict) throw new UserError(`${conflict}, so they cannot be merged.`);

  const overlaps = warningsOfOverlaps(sources);
  const missing = missingShards(reports);
  const conflicts = scopeConflicts(sources);
  const holes = [...missing.map((shard) => `shard ${shard} is missing`), ...conflicts];
  const merged = reports.length === 1 ? reports[0] : joined(reports);
  return {
    ...merged,
    warnings: unique([
      ...merged.warnings,
      ...overlaps,
      ...missing.map(describeMissingShard),
      ...conflicts.map((conflict) => `${conflict}, so the merged report is incomplete.`),
    ]),
    incomplete: holes.length > 0 || merged.incomplete,
    gate: mergeGates(sources, holes),
  };
}
