// Words for what `check` found.

import { headline, limitText } from "../model/outcomes.js";
import type { Change, CheckSummary, Limit, Report } from "../model/report.js";
import { countsIn, resultId } from "../model/results.js";
import { groupBy } from "../support/collections.js";
import { formatNumber, percentBetween, plural } from "../support/text.js";
import { type Block, command, heading, type Legend, sentence, table, verdict } from "./document.js";
import { contrast, type Listing, listingBlock } from "./listings.js";

/** A table's cell shows this much of a result. The listing below it has the rest. */
const RESULT_IN_CELL = 20;

export function sides(change: Change): [was: string, now: string] {
  const { kind, before, after, depth, limitErrors, results } = change;
  if (limitErrors) {
    const places = limitErrors.slice(0, 2).map(({ file, line, code }) => `TS${code} at ${file}:${line}`);
    return ["none", places.join(", ") + (limitErrors.length > 2 ? ` and ${limitErrors.length - 2} more` : "")];
  }
  if (results) return results.some(({ length }) => length > RESULT_IN_CELL) ? ["see below", "see below"] : results;
  const counts = countsIn(change);
  if (counts) return [formatNumber(counts[0]), formatNumber(counts[1])];
  if (change.case !== undefined) return kind === "gone" ? ["recorded", "none"] : ["", "see below"];
  // Where it fails sooner, that is the change, whether or not it levels off.
  const text = (side: Limit): string => (kind === "shallower" ? limitText(side.deepest, side.outcome) : headline(side));
  const limit = (side: Limit | null): string => (side ? text(side) : "none");
  return [kind === "under-min-depth" ? `minDepth ${depth}` : limit(before), limit(after)];
}

const LABELS: Partial<Record<Change["kind"], string>> = {
  "under-min-depth": "too shallow",
  "levels-off": "capped sooner",
  dearer: "costlier",
  result: "other result",
  unmet: "not `equals`",
};

export function label(change: Change): string {
  const { kind } = change;
  const [was, now] = countsIn(change) ?? [0, 0];
  const words = LABELS[kind] ?? kind.replace("-", " ");
  return was ? `${words} ${now > was ? "+" : "-"}${percentBetween(was, now)}` : words;
}

/** `baseline` shows the cost of the type alone, so a count that has more in it must say so. */
function whereCounted(change: Change): string {
  const { before, depth } = change;
  const [was] = countsIn(change) ?? [];
  if (was === undefined || depth === null) return "";
  const isWholeProbe = before?.ownInstantiations !== undefined && before.ownInstantiations[depth] !== was;
  return ` at depth ${depth}${isWholeProbe ? ", with the probe's checks" : ""}`;
}

function nameOf(change: Change): string {
  return resultId(change) + (change.case === undefined ? "" : `, case "${change.case}"`);
}

function listingOf(change: Change): Listing | undefined {
  const { kind, results, example, compiler, after } = change;
  if (kind === "unmet") {
    const { result = "" } = after?.cases?.find(({ name }) => name === change.case) ?? {};
    return {
      heading: `${nameOf(change)} on ${compiler} is not identical to its \`equals\`:`,
      rows: [["gives", result]],
    };
  }
  if (!results) return undefined;
  const [was, now] = contrast(results);
  const heading = `${nameOf(change)} on ${compiler} gives another result${example ? ` for ${example}` : ""}:`;
  return {
    heading,
    rows: [
      ["before", was],
      ["after", now],
    ],
  };
}

/** One edit often changes several variants of a type in the same way, and that is shown once. */
function changeListings({ changes }: CheckSummary): Listing[] {
  const listings = changes.flatMap((change) => listingOf(change) ?? []);
  return [...groupBy(listings, ({ rows }) => JSON.stringify(rows)).values()].map((alike) => {
    const { heading, rows } = alike[0] as Listing;
    return {
      heading: alike.length > 1 ? heading.replace(/:$/, ` (and ${alike.length - 1} more, in the same way):`) : heading,
      rows,
    };
  });
}

export function describeLostExport({ variant, renamedTo }: Change): string {
  return renamedTo ? `${variant} has been renamed to ${renamedTo}.` : `${variant} is no longer exported.`;
}

/** For JUnit and CI annotations, whose text programs may read. */
export function describeChange(change: Change): string {
  if (change.kind === "gone" && !change.before) return describeLostExport(change);
  const listing = listingOf(change);
  if (listing) return `${listing.heading} ${listing.rows.map((row) => row.join(" ")).join(", ")}`;
  const [was, now] = sides(change);
  const unit = countsIn(change) ? "instantiations " : "";
  const at = unit && change.depth !== null ? ` @${change.depth}` : "";
  return `${nameOf(change)} on ${change.compiler}: ${label(change)}, ${unit}${was}${at} → ${now}${at}`;
}

function changeTables({ changes }: CheckSummary): Block[] {
  const columns = ["Variant", "Before", "After", "Change"].map((title) => ({ title }));
  const groups = groupBy(changes, ({ fails, compiler }) => `${fails ? "Regressions" : "Other changes"} on ${compiler}`);
  return [...groups].map(([caption, group]) => {
    const rows = group.map((change) => [
      nameOf(change),
      ...sides(change).map((text) => (countsIn(change) ? `cost ${text}` : text)),
      { text: label(change) + whereCounted(change), tone: change.fails ? "bad" : "good" } as const,
    ]);
    const hasCosts = group.some((change) => countsIn(change));
    const legend: Legend = hasCosts
      ? [["cost", "instantiations, the compiler's count of the generic types it works out"]]
      : [];
    return [heading(caption), { ...table(columns, rows), legend }];
  });
}

function comparisonLines({ comparisons }: CheckSummary): string[] {
  return comparisons.map(({ compiler, with: others }) =>
    others.length > 0
      ? `TypeScript ${compiler} is compared with the earlier results of ${others.join(" and ")}.`
      : `TypeScript ${compiler} has no earlier results to be compared with.`,
  );
}

function verdictLine({ results, problems, unfinished }: Report, { changes, passed }: CheckSummary): string {
  const failures = changes.filter(({ fails }) => fails).length;
  const checked = plural(results.length, "result");
  if (passed) return `Passed: no regression in ${checked}.`;
  if (unfinished) return `Interrupted: ${plural(failures, "regression")} in the ${checked} so far.`;
  if (failures + problems.length === 0) return `Incomplete: no regression in ${checked}, but shards are missing.`;
  const broken = problems.length > 0 ? `, and ${plural(problems.length, "broken pattern")}` : "";
  return `Failed: ${plural(failures, "regression")} in ${checked}${broken}.`;
}

export function checkBlocks(report: Report, check: CheckSummary): Block[] {
  return [
    comparisonLines(check).map((line) => sentence(line)),
    ...changeTables(check),
    ...changeListings(check).map(listingBlock),
    [verdict(verdictLine(report, check), check.passed)],
    ...check.advice.map((advice) => [sentence(`${advice.purpose}:`), command(advice.command)]),
  ];
}
