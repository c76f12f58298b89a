// How the variants of a run relate: which do one job, what one gains on another, and where each belongs in a table.

import { groupBy } from "../support/collections.js";
import { failsAlways, isApproximate, usefulDepth } from "./outcomes.js";
import type { Agreement, Report, Result } from "./report.js";
import { compilersOf, ENOUGH_INPUTS, isExpression, isOneJob, resultId, sortResults } from "./results.js";

/** In the order of a table. */
export const SECTIONS = ["changed", "accumulator", "limit", "circular", "capped", "unsupported", "unlimited"] as const;

export type Section = (typeof SECTIONS)[number];

/** "edge cases" is the same but for those. */
type Sameness = "same" | "edge cases" | "different" | "unsure";

export interface Gain {
  /** How many times as deep it goes. Under 1, it is a loss. */
  times: number;
  /** The deeper of the two was still working at the ceiling. */
  isAtLeast: boolean;
}

/** One variant, on every compiler. */
export interface VariantRow {
  /** In the order of the compilers, of which some may be missing. */
  results: Result[];
  /** The rest of the row is about this one. */
  latest: Result;
  /** The results that do one job with it, itself among them. It is compared with the first. */
  siblings: Result[];
  sameness?: Sameness;
  gain?: Gain;
  section: Section;
}

/** A variant that has nothing but cases has no row in a table of limits. */
export const hasLimit = ({ hasOneDepth, cases }: Result): boolean => !(hasOneDepth && cases);

export const isAccumulator = ({ variant, order }: Result): boolean => order > 0 && /accumulator/i.test(variant);

export const isCircular = (result: Result): boolean => failsAlways(result) && result.failure?.outcome === "circular";

/** Past some depth it is wrong or cut short, and the compiler says nothing. At a cap of 1, the input is to blame. */
export function isSilentlyCapped({ levelsOff = 0, failure, deepest }: Result): boolean {
  return levelsOff > 1 || (failure?.outcome === "wrong-result" && deepest > 0);
}

/** A pattern's variants, or the expressions that were seen to agree. */
function siblingsOf(result: Result, { results, agreements = [] }: Report): Result[] {
  const all = results.filter(
    ({ pattern, compiler, hasOneDepth }) => pattern === result.pattern && compiler === result.compiler && !hasOneDepth,
  );
  if (!isExpression(result.variant)) return all.filter(({ variant }) => !isExpression(variant));
  const agreeing = agreements.filter((each) => (each.pattern ?? "try") === result.pattern && isOneJob(each));
  const related = new Set(agreeing.flatMap(({ variants }) => variants));
  return related.has(result.variant) ? all.filter(({ variant }) => related.has(variant)) : [result];
}

function samenessOf({
  counterexample,
  differsAt,
  inputsCompared = 0,
  edgeDifferences,
  unanswered,
}: Agreement): Sameness {
  if (counterexample || differsAt !== null) return "different";
  if (inputsCompared < ENOUGH_INPUTS || unanswered) return "unsure";
  return edgeDifferences?.length ? "edge cases" : "same";
}

/** What any compiler showed stands, so a difference on one is not hidden by a likeness on another. */
function samenessIn({ pattern, variant }: Result, { agreements = [] }: Report): Sameness | undefined {
  const found = agreements
    .filter((each) => (each.pattern ?? "try") === pattern && each.variants[1] === variant)
    .filter((each) => !isExpression(variant) || each.inputsCompared || isOneJob(each))
    .map(samenessOf);
  return (["different", "unsure", "edge cases", "same"] as const).find((sameness) => found.includes(sameness));
}

function gainOf(result: Result, first: Result): Gain | undefined {
  const [stops, firstStops] = [result, first].map(({ failure, levelsOff }) => Boolean(failure || levelsOff));
  if (result === first || result.deepest === 0 || first.deepest === 0 || (!stops && !firstStops)) return undefined;
  return { times: usefulDepth(result) / usefulDepth(first), isAtLeast: !stops || !firstStops };
}

/** A limit that time or memory sets moves from run to run, so that is no change. */
export function isSameLimit(a: Result, b: Result): boolean {
  if (a.levelsOff || b.levelsOff) return a.levelsOff === b.levelsOff;
  const outcome = a.failure?.outcome;
  return outcome === b.failure?.outcome && (a.deepest === b.deepest || isApproximate(outcome));
}

/** What sets a variant apart from the others of its pattern. */
function ownSectionOf(result: Result): Section | undefined {
  if (result.failure?.outcome === "unsupported") return "unsupported";
  if (isCircular(result)) return "circular";
  return isSilentlyCapped(result) ? "capped" : undefined;
}

/** The other variants of a pattern stay together, so that one with a limit stands beside one without. */
function sectionOf(latest: Result, results: Result[], siblings: Result[]): Section {
  if (results.some((result) => !isSameLimit(result, latest))) return "changed";
  const own = ownSectionOf(latest);
  if (own) return own;
  const together = [latest, ...siblings].filter((sibling) => !ownSectionOf(sibling));
  if (together.some(isAccumulator)) return "accumulator";
  return together.some(({ failure }) => failure) ? "limit" : "unlimited";
}

/** By pattern, and then as the pattern lists its variants. */
export function variantRows(report: Report): VariantRow[] {
  const sorted = sortResults(report.results.filter(hasLimit), compilersOf(report));
  return [...groupBy(sorted, resultId).values()].map((results) => {
    const latest = results.at(-1) as Result;
    const siblings = siblingsOf(latest, report);
    const sameness = samenessIn(latest, report);
    // To go deeper by giving something else is no gain.
    const gain = sameness === "different" ? undefined : gainOf(latest, siblings[0] ?? latest);
    return { results, latest, siblings, sameness, gain, section: sectionOf(latest, results, siblings) };
  });
}
