import type { BaseSummary, CheckSummary, Report, Result, Shard } from "../model/report.js";
import { compilersOf, isScan, resultId, resultKey, sortChanges, sortResults } from "../model/results.js";
import { groupBy, range, unique, uniqueBy } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { compareText } from "../support/text.js";
import { compareVersions } from "../support/versions.js";

export interface Named<Saved> {
  name: string;
  report: Saved;
}

function distinct<Item>(items: Item[]): Item[] {
  return uniqueBy(items, (item) => JSON.stringify(item));
}

function mergeResults(sources: Named<Report>[]): Result[] {
  const entries = sources.flatMap(({ name, report }) => report.results.map((result) => ({ name, result })));
  return [...groupBy(entries, ({ result }) => resultKey(result)).values()].map((copies) => {
    const [first, other] = uniqueBy(copies, ({ result }) => `${result.deepest} ${result.failure?.outcome}`);
    const { name, result } = first as (typeof copies)[number];
    if (!other) return result;
    throw new UserError(
      `${name} and ${other.name} disagree on ${resultId(result)} with TypeScript ${result.compiler}.`,
    );
  });
}

function mergeBases(checks: CheckSummary[]): BaseSummary | undefined {
  const bases = checks.flatMap(({ base }) => base ?? []);
  const [first] = bases;
  if (!first) return undefined;
  if (bases.length < checks.length || bases.some(({ commit }) => commit !== first.commit))
    throw new UserError("These checks were not all made against the same base, so they cannot be merged.");
  return {
    ...first,
    inputsCompared: bases.reduce((sum, { inputsCompared }) => sum + inputsCompared, 0),
    uncompared: distinct(bases.flatMap(({ uncompared }) => uncompared)),
  };
}

function mergeChecks(checks: CheckSummary[], isComplete: boolean): CheckSummary {
  const comparisons = groupBy(
    checks.flatMap((check) => check.comparisons),
    ({ compiler }) => compiler,
  );
  return {
    passed: isComplete && checks.every(({ passed }) => passed),
    comparisons: [...comparisons].map(([compiler, entries]) => ({
      compiler,
      with: unique(entries.flatMap((entry) => entry.with)).sort(compareVersions),
    })),
    changes: sortChanges(distinct(checks.flatMap(({ changes }) => changes))),
    advice: distinct(checks.flatMap(({ advice }) => advice)),
    base: mergeBases(checks),
  };
}

/** Each as `I/N`. */
export function missingShards(reports: { shard?: Shard }[]): string[] {
  const shards = reports.flatMap(({ shard }) => shard ?? []);
  return [...groupBy(shards, ({ total }) => total)].flatMap(([total, present]) =>
    range(1, total)
      .filter((index) => !present.some((shard) => shard.index === index))
      .map((index) => `${index}/${total}`),
  );
}

export const describeMissingShard = (shard: string): string =>
  `Shard ${shard} is missing, so the merged report is incomplete.`;

export function mergeReports(sources: Named<Report>[]): Report {
  const reports = sources.map(({ report }) => report);
  const [first] = sources as [Named<Report>];
  const missing = missingShards(reports).map(describeMissingShard);
  if (sources.length === 1) {
    const { report } = first;
    if (missing.length === 0) return report;
    const check = report.check && { ...report.check, passed: false };
    return { ...report, warnings: unique([...report.warnings, ...missing]), check };
  }
  const odd = sources.find(({ report }) => String(report.depths) !== String(first.report.depths));
  if (odd) throw new UserError(`${first.name} and ${odd.name} were not made with the same --depths.`);

  // Shards share their columns, and keep the order that was asked for.
  const orders = distinct(reports.map(compilersOf).filter((order) => order.length > 0));
  const compilers = orders.length === 1 ? orders.flat() : unique(orders.flat()).sort(compareVersions);
  const checks = reports.flatMap(({ check }) => check ?? []);
  const agreements = distinct(reports.flatMap((report) => report.agreements ?? []));
  const isUnfinished = reports.some(({ unfinished }) => unfinished);
  return {
    formatVersion: 1,
    results: sortResults(mergeResults(sources), compilers),
    problems: distinct(reports.flatMap(({ problems }) => problems)).sort((a, b) => compareText(a.message, b.message)),
    warnings: unique([...reports.flatMap(({ warnings }) => warnings), ...missing]).sort(),
    ...(first.report.depths && { depths: first.report.depths }),
    ...(reports.every(({ place }) => place) && { place: unique(reports.map(({ place }) => place)).join(", ") }),
    ...(isUnfinished && { unfinished: reports.flatMap(({ unfinished }) => unfinished ?? []) }),
    ...(checks.length > 0 && { check: mergeChecks(checks, missing.length === 0) }),
    ...(agreements.length > 0 && { agreements }),
    ...((reports.some(isScan) || reports.every(({ place }) => place)) && {
      unmeasured: distinct(reports.flatMap(({ unmeasured = [] }) => unmeasured)).sort((a, b) =>
        compareText(a.name, b.name),
      ),
    }),
  };
}
