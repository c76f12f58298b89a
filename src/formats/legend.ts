import { cappedText, failsAlways, OUTCOME_MEANINGS, outcomeLabel } from "../model/outcomes.js";
import { rankScan } from "../model/ranking.js";
import type { Outcome, Report, Result, Unmeasured } from "../model/report.js";
import { compilersOf, isScan, isSelfReferring, resultId } from "../model/results.js";
import { groupBy, unique } from "../support/collections.js";
import { plural, truncate } from "../support/text.js";
import { agreementListings } from "./agreements.js";
import { changeListings } from "./changes.js";
import { hasLimit, isUnverified, siblingsOf } from "./grid.js";
import { caseListings, type Listing } from "./listings.js";

export type Legend = [term: string, meaning: string][];

/** Explains what is in a report's tables, and nothing that is not. */
export function legendOf(report: Report): Legend {
  const { depths, place } = report;
  const unmeasured = isScan(report);
  const results = unmeasured
    ? rankScan(report.results)
        .rows.flat()
        .map((result) => ({ ...result, verified: true }))
    : report.results.filter(hasLimit);
  if (results.length === 0) return [];
  const shown = new Set(
    results
      .filter(({ levelsOff }) => depths || !levelsOff)
      .flatMap(({ failure, probes }) => [failure?.outcome, ...(depths ? probes.map(({ outcome }) => outcome) : [])]),
  );
  const isDetailed = !depths && !unmeasured && compilersOf(report).length === 1;
  const entries: [isShown: boolean, term: string, meaning: string][] = [
    [!depths && !place, "N", "the limit: the greatest depth of input that works"],
    [!depths && !!place, "Limit", "the most that compile, with the other parts as they are"],
    [!depths && shown.has(undefined), "≥N", "still works at the greatest depth tried (--max-depth)"],
    [!depths && results.some(failsAlways), "fails", "always, even on the smallest input"],
    [!depths && results.some(({ failure }) => failure?.approximate), "~N", "approximate: it depends on the machine"],
    [
      results.some((result) => isUnverified(result) && (depths || !result.levelsOff)),
      "?",
      "it compiles, but no expected result was given to check it against",
    ],
    [
      !depths && results.some(({ levelsOff }) => levelsOff),
      cappedText("N"),
      "it compiles at greater depths, but ignores what lies past N",
    ],
    ...Object.entries(OUTCOME_MEANINGS).map(([outcome, meaning]): [boolean, string, string] => [
      shown.has(outcome as Outcome),
      outcomeLabel(outcome as Outcome),
      meaning,
    ]),
    [!!depths && shown.has("resolved"), "resolved N", "the probe cost N instantiations"],
    [
      isDetailed && !place && results.some((result) => siblingsOf(result, report).length > 1),
      "Gain",
      "times as deep as the first variant that does the same thing",
    ],
    [
      isDetailed,
      "N @D",
      place ? "instantiations in the line's files, with D of that part" : "the cost: N instantiations at depth D",
    ],
    [
      unmeasured && results.some(({ variant }) => isSelfReferring(variant)),
      "Cycle, Json",
      "inputs that refer to themselves, as many models do",
    ],
  ];
  return entries.filter(([isShown]) => isShown).map(([, term, meaning]) => [term, meaning]);
}

const MOST_LIMIT_ERRORS = 10;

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

/** What the cells have no room for. `isListed` is for where no table shows the limits. */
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

function remarksOnScan(results: Result[], unmeasured: Unmeasured[]): string[] {
  const { atCeiling } = rankScan(results);
  const ceiling = Math.max(
    0,
    ...results.filter(({ pattern }) => atCeiling.includes(pattern)).map(({ deepest }) => deepest),
  );
  const exponential = unique(results.filter(({ isExponential }) => isExponential).map(({ variant }) => variant));
  return [
    ...(exponential.length > 0 ? [`Exponential, so each level multiplies the cost: ${exponential.join("; ")}.`] : []),
    ...(atCeiling.length > 0
      ? [`${plural(atCeiling.length, "type")} reached ${ceiling}, the greatest depth tried: ${atCeiling.join(", ")}.`]
      : []),
    ...[...groupBy(unmeasured, ({ reason }) => reason)].map(
      ([reason, alike]) =>
        `${alike.length} not measured, as ${reason.replace(/\.$/, "")}: ${alike.map(({ name }) => name).join(", ")}.`,
    ),
    ...remarksOnResults(results.map(({ levelsOff, ...result }) => result)),
  ];
}

function remarksOnLine(results: Result[], unmeasured: Unmeasured[], otherParts: Report["otherParts"]): string[] {
  const { idle = 0, untried = 0 } = otherParts ?? {};
  const over = results.filter(
    ({ current = 0, deepest, failure }) => deepest < current && failure && failure.depth <= current,
  );
  const capped = results.filter(({ failure }) => failure?.outcome === "error");
  return [
    ...unique(
      over.map(
        ({ variant, current, deepest, compiler }) => `${variant}: ${current} now, ${deepest} compile on ${compiler}.`,
      ),
    ),
    ...unique(
      capped.map(
        ({ variant, failure }) =>
          `${variant}: ${failure?.depth} give TS${failure?.code}: ${truncate(failure?.message ?? "", 160)}`,
      ),
    ),
    ...[...groupBy(unmeasured, ({ reason }) => reason)].map(
      ([reason, alike]) =>
        `Not measured: ${alike.map(({ name }) => name).join("; ")}. ${reason.replace(/^./, (first) => first.toUpperCase())}.`,
    ),
    ...(idle > 0
      ? [`The line's types do not depend on ${plural(idle, results.length > 0 ? "other part" : "part")} of its code.`]
      : []),
    ...(untried > 0 ? [`${plural(untried, "further part")} went untried. --filter chooses among them.`] : []),
  ];
}

/** Sentences to put under the tables. */
export function remarksOn({
  results,
  depths,
  check,
  unfinished,
  shard,
  unmeasured,
  place,
  otherParts,
}: Report): string[] {
  return [
    // A check shows only what has changed.
    ...(check
      ? []
      : place
        ? remarksOnLine(results, unmeasured ?? [], otherParts)
        : unmeasured
          ? remarksOnScan(results, unmeasured)
          : remarksOnResults(results, depths !== undefined)),
    ...(shard ? [`This is shard ${shard.index} of ${shard.total}.`] : []),
    ...(unfinished ? ["The run was interrupted, so this is not all of it."] : []),
  ];
}

/** The results to spell out under the tables. */
export function listingsOf(report: Report): Listing[] {
  return report.check ? changeListings(report.check) : [...caseListings(report), ...agreementListings(report)];
}
