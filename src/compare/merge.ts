// Joins saved comparisons, such as those of a CI matrix, into one with one gate.

import type { Named } from "../formats/merge.js";
import { missingShards } from "../formats/merge.js";
import type { ComparisonReport } from "../model/comparison.js";
import { nameAndVersion } from "../project/packages.js";
import { unique, uniqueBy } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { largestLines } from "./growth/statements.js";
import { distinctErrors, gateOf, joinCauses, sidesOf } from "./report.js";

type Source = Named<ComparisonReport>;

const questionOf = ({ base, with: releases, ts, gate }: ComparisonReport): string =>
  JSON.stringify([base?.commit, releases, ts, gate.tolerance]);

function requireParts(sources: Source[]): void {
  const [first] = sources as [Source];
  const holders = new Map<string, string>();
  for (const { name, report } of sources) {
    if (questionOf(report) !== questionOf(first.report))
      throw new UserError(
        `${first.name} and ${name} were not made with the same --base, --ts, --with and --tolerance, so they cannot be merged.`,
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
  const merged = {
    ...first,
    ...sidesOf(projects),
    shard: reports.length === 1 ? first.shard : undefined,
    newErrors: distinctErrors(reports.flatMap(({ newErrors }) => newErrors)),
    goneErrors: distinctErrors(reports.flatMap(({ goneErrors }) => goneErrors)),
    refusedOptions: distinctErrors(reports.flatMap(({ refusedOptions }) => refusedOptions)),
    hangs: reports.flatMap(({ hangs }) => hangs),
    causes: joinCauses(
      reports.flatMap(({ causes }) => causes),
      projects.length,
    ),
    lines: largestLines(reports.flatMap(({ lines }) => lines)),
    peerConflicts: first.ts
      ? uniqueBy(
          reports.flatMap(({ peerConflicts = [] }) => peerConflicts),
          nameAndVersion,
        )
      : undefined,
    // Each shard's patch is proved for its own projects only.
    patch: reports.length === 1 ? first.patch : undefined,
    notes: unique(reports.flatMap(({ notes }) => notes)),
    warnings: unique(reports.flatMap(({ warnings }) => warnings)),
    incomplete: unchecked.length > 0 || undefined,
  };
  return { ...merged, gate: gateOf(merged, first.gate.tolerance, unchecked) };
}
