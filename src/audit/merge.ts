// Joins saved audits, such as those of a CI matrix, into one with one gate.

import type { Named } from "../formats/merge.js";
import { describeMissingShard, missingShards } from "../formats/merge.js";
import type { AuditLine, AuditReport } from "../model/audit.js";
import { placeOf } from "../model/program.js";
import { unique, uniqueBy } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { costsByFile, slowestOf } from "./costs.js";
import { rankLines } from "./findings.js";

function mergeGates(sources: Named<AuditReport>[], missing: string[]): AuditReport["gate"] {
  const gates = sources.flatMap(({ report }) => report.gate ?? []);
  const [first] = gates;
  if (!first) return undefined;
  const others = sources.filter(
    ({ report: { gate } }) => !gate || gate.failAt !== first.failAt || gate.against !== first.against,
  );
  const reasons = [
    ...sources.flatMap(({ name, report }) =>
      (report.gate?.reasons ?? []).map((reason) => (sources.length > 1 ? `${reason}, in ${name}` : reason)),
    ),
    ...others.map(({ name }) => `${name} was not made with the same gate`),
    ...missing.map((shard) => `shard ${shard} is missing`),
  ];
  const againstMilliseconds = first.against
    ? gates.reduce((sum, gate) => sum + (gate.againstMilliseconds ?? 0), 0)
    : undefined;
  return {
    ...first,
    passed: reasons.length === 0 && gates.every(({ passed }) => passed),
    againstMilliseconds,
    reasons,
  };
}

function joined(reports: [AuditReport, ...AuditReport[]]): AuditReport {
  const sum = (
    field: "checkedFiles" | "ordinaryErrors" | "checkMilliseconds" | "gaugedMilliseconds" | "omitted",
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
    checkedFiles: sum("checkedFiles"),
    ordinaryErrors: sum("ordinaryErrors"),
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
  };
}

export function mergeAudits(given: Named<AuditReport>[]): AuditReport {
  // A file that is given twice must not count twice.
  const sources = uniqueBy(given, ({ report }) => JSON.stringify(report));
  const reports = sources.map(({ report }) => report) as [AuditReport, ...AuditReport[]];
  const odd = sources.find(({ report }) => report.compiler !== reports[0].compiler);
  if (odd) throw new UserError(`${sources[0]?.name} and ${odd.name} were not made with the same compiler.`);

  const missing = missingShards(reports);
  const merged = reports.length === 1 ? reports[0] : joined(reports);
  return {
    ...merged,
    warnings: unique([...merged.warnings, ...missing.map(describeMissingShard)]),
    incomplete: missing.length > 0 || merged.incomplete,
    gate: mergeGates(sources, missing),
  };
}
