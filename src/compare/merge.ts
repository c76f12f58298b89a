// Joins saved comparisons, such as those of a CI matrix, into one with one gate.

import type { Named } from "../formats/merge.js";
import { missingShards } from "../formats/merge.js";
import type { ComparisonReport } from "../model/comparison.js";
import { conflictAmongShards } from "../project/shards.js";
import { unique, uniqueBy } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { gateOf } from "./gate.js";
import { largestLines } from "./growth/lines.js";
import { distinctErrors, joinCauses, sidesOf } from "./report.js";

type OptionalList = "lessChecked" | "skipLibCheck" | "nextSteps" | "peerConflicts" | "classicApiUsers";
type Source = Named<ComparisonReport>;

const questionOf = ({ base, with: releases, ts, prepare, gate }: ComparisonReport): string =>
  JSON.stringify([base?.commit, releases, ts, prepare, gate.tolerance, gate.isByStatement]);

function requireParts(sources: Source[]): void {
  const [first] = sources as [Source];
  const conflict = conflictAmongShards(sources);
  if (conflict) throw new UserError(`${conflict}, so they cannot be merged.`);
  const holders = new Map<string, string>();
  for (const { name, report } of sources) {
    if (questionOf(report) !== questionOf(first.report))
      throw new UserError(
        `${first.name} and ${name} were not made with the same --base, --ts, --with, --prepare and --tolerance, so they cannot be merged.`,
      );
    for (const { tsconfig } of report.projects) {
      const other = holders.get(tsconfig);
      if (other) throw new UserError(`${other} and ${name} both compare ${tsconfig}, so they cannot be added up.`);
      holders.set(tsconfig, name);
    }
  }
}

export function mergeComparisons(given: Source[]): ComparisonReport {
  // A file that is given twice must not count twice.
  const sources = uniqueBy(given, ({ report }) => JSON.stringify(report));
  requireParts(sources);
  const reports = sources.map(({ report }) => report);
  const [first] = reports as [ComparisonReport];
  const projects = reports.flatMap((report) => report.projects);
  const unchecked = unique([
    ...reports.flatMap(({ gate }) => gate.reasons.slice(gate.failures)),
    ...missingShards(reports).map((shard) => `shard ${shard} is missing`),
  ]);
  function allOf<Field extends OptionalList>(field: Field): ComparisonReport[Field] {
    const lists = reports.flatMap((report): unknown[][] => (report[field] ? [report[field]] : []));
    return (
      lists.length > 0 ? uniqueBy(lists.flat(), (each) => JSON.stringify(each)) : undefined
    ) as ComparisonReport[Field];
  }
  const merged = {
    ...first,
    ...sidesOf(projects),
    shard: reports.length === 1 ? first.shard : undefined,
    shardOf: reports.length === 1 ? first.shardOf : undefined,
    newErrors: distinctErrors(reports.flatMap(({ newErrors }) => newErrors)),
    goneErrors: distinctErrors(reports.flatMap(({ goneErrors }) => goneErrors)),
    refusedOptions: distinctErrors(reports.flatMap(({ refusedOptions }) => refusedOptions)),
    hangs: reports.flatMap(({ hangs }) => hangs),
    causes: joinCauses(
      reports.flatMap(({ causes }) => causes),
      projects.length,
    ),
    lines: largestLines(reports.flatMap(({ lines }) => lines)),
    lessChecked: allOf("lessChecked"),
    skipLibCheck: allOf("skipLibCheck"),
    nextSteps: allOf("nextSteps"),
    peerConflicts: allOf("peerConflicts"),
    classicApiUsers: allOf("classicApiUsers"),
    // Each shard's patch is proved for its own projects only.
    patch: reports.length === 1 ? first.patch : undefined,
    notes: unique(reports.flatMap(({ notes }) => notes)),
    warnings: unique(reports.flatMap(({ warnings }) => warnings)),
    incomplete: unchecked.length > 0 || undefined,
  };
  return { ...merged, gate: gateOf(merged, first.gate, unchecked) };
}
