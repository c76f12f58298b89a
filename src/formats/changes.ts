// Words for what `check` found.

import { limitText } from "../model/outcomes.js";
import type { Change, CheckSummary, Limit, Report } from "../model/report.js";
import { resultId } from "../model/results.js";
import { groupBy } from "../support/collections.js";
import { formatNumber, plural } from "../support/text.js";
import type { Grid } from "./grid.js";

function sides({ kind, before, after, depth }: Change): [was: string, now: string] {
  const limit = (side: Limit | null): string => (side ? limitText(side.deepest, side.outcome) : "none");
  const count = (side: Limit | null): string => `${formatNumber(side?.instantiations[depth ?? 0] ?? 0)} @${depth}`;
  if (kind === "dearer" || kind === "cheaper") return [count(before), count(after)];
  return [kind === "under-min-depth" ? `minDepth ${depth}` : limit(before), limit(after)];
}

function label({ kind, before, after, depth }: Change): string {
  if (kind === "under-min-depth") return "too shallow";
  const [was, now] = [before, after].map((side) => side?.instantiations[depth ?? 0]);
  if (!was || now === undefined) return kind;
  return `${kind} ${now > was ? "+" : ""}${Math.round((now / was - 1) * 100)}%`;
}

export function describeChange(change: Change): string {
  const [was, now] = sides(change);
  const unit = change.kind === "dearer" || change.kind === "cheaper" ? "instantiations " : "";
  return `${resultId(change)} on ${change.compiler}: ${label(change)}, ${unit}${was} → ${now}`;
}

export function changeGrids({ changes }: CheckSummary): Grid[] {
  return [
    ...groupBy(changes, ({ fails, compiler }) => `${fails ? "Regressions" : "Other changes"} on ${compiler}`),
  ].map(([caption, group]) => ({
    caption,
    columns: ["Variant", "Change", "Was", "Now"].map((title) => ({ title })),
    groups: [
      {
        rows: group.map((change) => [
          { text: resultId(change) },
          { text: label(change), tone: change.fails ? "bad" : "good" },
          ...sides(change).map((text) => ({ text })),
        ]),
      },
    ],
  }));
}

export function comparisonLines({ comparisons }: CheckSummary): string[] {
  return comparisons.map(({ compiler, with: others }) =>
    others.length > 0
      ? `TypeScript ${compiler} is compared with the results of ${others.join(" and ")}.`
      : `TypeScript ${compiler} has no earlier results to be compared with.`,
  );
}

export function verdictLine({ results, problems, unfinished }: Report, { changes, passed }: CheckSummary): string {
  const failures = changes.filter(({ fails }) => fails).length;
  const checked = plural(results.length, "result");
  if (passed) return `Passed: no regression in ${checked}.`;
  if (unfinished) return `Interrupted: ${plural(failures, "regression")} in the ${checked} so far.`;
  const broken = problems.length > 0 ? `, and ${plural(problems.length, "broken pattern")}` : "";
  return `Failed: ${plural(failures, "regression")} in ${checked}${broken}.`;
}
