// Words for what `check` found.

import { headline, limitText } from "../model/outcomes.js";
import type { Change, CheckSummary, Limit, Report } from "../model/report.js";
import { countsIn, resultId } from "../model/results.js";
import { groupBy } from "../support/collections.js";
import { formatNumber, percentBetween, plural } from "../support/text.js";
import type { Grid } from "./grid.js";
import { contrast, type Listing } from "./listings.js";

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
  if (counts) {
    const at = depth === null ? "" : ` @${depth}`;
    return [formatNumber(counts[0]) + at, formatNumber(counts[1]) + at];
  }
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
export function changeListings({ changes }: CheckSummary): Listing[] {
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

export function describeChange(change: Change): string {
  if (change.kind === "gone" && !change.before) return describeLostExport(change);
  const listing = listingOf(change);
  if (listing) return `${listing.heading} ${listing.rows.map((row) => row.join(" ")).join(", ")}`;
  const [was, now] = sides(change);
  const unit = countsIn(change) ? "instantiations " : "";
  return `${nameOf(change)} on ${change.compiler}: ${label(change)}, ${unit}${was} → ${now}`;
}

export function changeGrids({ changes }: CheckSummary): Grid[] {
  return [
    ...groupBy(changes, ({ fails, compiler }) => `${fails ? "Regressions" : "Other changes"} on ${compiler}`),
  ].map(([caption, group]) => ({
    caption,
    columns: ["Variant", "Before", "After", "Change"].map((title) => ({ title })),
    groups: [
      {
        rows: group.map((change) => [
          { text: nameOf(change) },
          ...sides(change).map((text) => ({ text })),
          { text: label(change), tone: change.fails ? "bad" : "good" },
        ]),
      },
    ],
  }));
}

export function comparisonLines({ comparisons }: CheckSummary): string[] {
  return comparisons.map(({ compiler, with: others }) =>
    others.length > 0
      ? `TypeScript ${compiler} is compared with the earlier results of ${others.join(" and ")}.`
      : `TypeScript ${compiler} has no earlier results to be compared with.`,
  );
}

export function verdictLine({ results, problems, unfinished }: Report, { changes, passed }: CheckSummary): string {
  const failures = changes.filter(({ fails }) => fails).length;
  const checked = plural(results.length, "result");
  if (passed) return `Passed: no regression in ${checked}.`;
  if (unfinished) return `Interrupted: ${plural(failures, "regression")} in the ${checked} so far.`;
  if (failures + problems.length === 0) return `Incomplete: no regression in ${checked}, but shards are missing.`;
  const broken = problems.length > 0 ? `, and ${plural(problems.length, "broken pattern")}` : "";
  return `Failed: ${plural(failures, "regression")} in ${checked}${broken}.`;
}
