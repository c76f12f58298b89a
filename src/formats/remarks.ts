// Sentences to put under a table, for what its cells have no room for.

import { outcomeLabel } from "../model/outcomes.js";
import type { Report, Result } from "../model/report.js";
import { isExpression, isTry, resultId } from "../model/results.js";
import { hasLimit } from "../model/variant-rows.js";
import { unique } from "../support/collections.js";
import { plural, someOf } from "../support/text.js";

const MOST_LIMIT_ERRORS = 10;

export const nameOf = (result: Result): string =>
  isTry(result) || isExpression(result.variant) ? result.variant : resultId(result);

function describeCap(result: Result, isListed: boolean): string[] {
  const { levelsOff, failure, pattern, variant } = result;
  const name = pattern === "try" || variant.startsWith(`${pattern}<`) ? variant : resultId(result);
  if (levelsOff === 1) return [`${name} is capped at 1: this input does not exercise the type. Try another.`];
  if (levelsOff && failure)
    return [`${name} is capped at ${levelsOff}, and depth ${failure.depth} fails: ${outcomeLabel(failure.outcome)}.`];
  return levelsOff && isListed
    ? [`${name} is capped at ${levelsOff}: it compiles at greater depths, but ignores what lies deeper.`]
    : [];
}

/** `isListed` is for where no table shows the limits. */
export function remarksOnResults(results: Result[], isListed = true): string[] {
  const errors = unique(
    results.flatMap(({ compiler, limitErrors = [] }) =>
      limitErrors.map(
        ({ file, line, code, message }) =>
          `${file}:${line} has a limit error of its own on ${compiler}: TS${code} ${message}`,
      ),
    ),
  );
  const more = errors.length - MOST_LIMIT_ERRORS;
  return [
    ...unique(results.flatMap((result) => describeCap(result, isListed))),
    ...errors.slice(0, MOST_LIMIT_ERRORS),
    ...(more > 0 ? [`The JSON report has ${plural(more, "more limit error")}.`] : []),
  ];
}

export function remarksOnExponential(results: Result[]): string[] {
  const names = unique(results.filter(({ isExponential }) => isExponential).map(nameOf));
  return names.length > 0 ? [`Exponential, so each level multiplies the cost: ${names.join("; ")}.`] : [];
}

export function remarksOnUnverified({ results }: Report): string[] {
  const working = results.filter((result) => hasLimit(result) && result.deepest > 0);
  const unverified = working.filter(({ verified }) => !verified);
  if (unverified.length === 0) return [];
  const which = unverified.length === working.length ? "" : ` for ${someOf(unique(unverified.map(nameOf)))}`;
  const field = unverified.every(isTry) ? "--equals" : "`equals`";
  return [`"Works" means "compiles"${which}, as no ${field} says what the result must be.`];
}

export function remarksOnRun({ shard, unfinished }: Report): string[] {
  const cutShort = (unfinished ?? []).map(
    (each) => `${resultId(each)} had reached ${each.deepest} on ${each.compiler}`,
  );
  return [
    ...(shard ? [`This is shard ${shard.index} of ${shard.total}.`] : []),
    ...(unfinished ? ["The run was interrupted, so this is not all of it."] : []),
    ...(cutShort.length > 0 ? [`By then, ${someOf(cutShort)}.`] : []),
  ];
}
