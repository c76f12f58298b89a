// Words for what `check` found.

import { headline, limitText } from "../model/outcomes.js";
import type { Change, CheckSummary, Limit, Report } from "../model/report.js";
import { resultId } from "../model/results.js";
import { groupBy } from "../support/collections.js";
import { formatNumber, plural } from "../support/text.js";
import type { Grid } from "./grid.js";

function sides({ kind, before, after, depth, limitErrors }: Change): [was: string, now: string] {
  if (limitErrors) {
    const places = limitErrors.slice(0, 2).map(({ file, line, code }) => `TS${code} at ${file}:${line}`);
    return ["none", places.join(", ") + (limitErrors.length > 2 ? ` and ${limitErrors.length - 2} more` : "")];
  }
  // Where it fails sooner, that is the change, whether or not it levels off.
  const text = (side: Limit): string => (kind === "shallower" ? limitText(side.deepest, side.outcome) : headline(side));
  const limit = (side: Limit | null): string => (side ? text(side) : "none");
  const count = (side: Limit | null): string => `${formatNumber(side?.instantiations[depth ?? 0] ?? 0)} @${depth}`;
  if (kind === "dearer" || kind === "cheaper") return [count(before), count(after)];
  return [kind === "under-min-depth" ? `minDepth ${depth}` : limit(before), limit(after)];
}

function label({ kind, before, after, depth }: Change): string {
  if (kind === "under-min-depth") return "too shallow";
  const [was, now] = [before, after].map((side) => side?.instantiations[depth ?? 0]);
  if (!was || now === undefined) return kind.replace("-", " ");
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
  if (failures + problems.length === 0) return `Incomplete: no regression in ${checked}, but shards are missing.`;
  const broken = problems.length > 0 ? `, and ${plural(problems.length, "broken pattern")}` : "";
  return `Failed: ${plural(failures, "regression")} in ${checked}${broken}.`;
}
