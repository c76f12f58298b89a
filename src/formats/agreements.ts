// Words for how variants compare.

import type { Agreement, Counterexample, Report } from "../model/report.js";
import { compilersOf, ENOUGH_INPUTS, isOneJob, isTry } from "../model/results.js";
import { groupBy, unique } from "../support/collections.js";
import { listOfWords, plural } from "../support/text.js";
import { contrast, type Listing } from "./listings.js";

/** With more pairs that agree, they share one sentence. */
const MOST_SPELLED_OUT = 3;
const MOST_EDGES = 5;

/** An expression goes by the name of its type, where that tells the two apart. */
function namesOf(agreement: Agreement): [string, string] {
  const { pattern, variants } = agreement;
  if (!isTry(agreement)) return [`${pattern}/${variants[0]}`, `${pattern}/${variants[1]}`];
  const [first, other] = variants.map((expression) => /^([\w$.]+)<.*>$/s.exec(expression)?.[1]);
  return first && other && first !== other && agreement.inputsCompared ? [first, other] : variants;
}

function whereTheyDiffer(
  { input, depth, case: name, hasOtherArguments }: Counterexample,
  agreement: Agreement,
): string {
  if (hasOtherArguments) {
    const given = listOfWords(agreement.fixedArguments?.varied ?? []);
    return ` with other arguments in place of ${given}, though not as written. The smallest input found is ${input}:`;
  }
  if (name !== undefined) return isTry(agreement) ? "." : ` for the case "${name}":`;
  return depth ? `. They first differ at depth ${depth}:` : `. The smallest input found is ${input}:`;
}

function isSame({ counterexample, differsAt, inputsCompared = 0 }: Agreement): boolean {
  return !counterexample && differsAt === null && inputsCompared >= ENOUGH_INPUTS;
}

function describeLikeness(agreement: Agreement): string {
  const { sameAt, inputsCompared = 0, casesCompared = 0 } = agreement;
  const grounds = [
    inputsCompared > 0 && `on ${plural(inputsCompared, "generated input")}`,
    casesCompared > 0 && `on ${plural(casesCompared, "case")}`,
    sameAt.length > 0 && `at the depths compared, up to ${sameAt.at(-1)}`,
  ].filter((ground) => ground !== false);
  if (grounds.length === 0) return "could not be compared.";
  if (isSame(agreement)) return `give the same result ${listOfWords(grounds)}.`;
  if (isTry(agreement) && casesCompared > 0) return "give the same result.";
  return `did not differ ${listOfWords(grounds)}, but that is too few kinds of input to call them the same.`;
}

/** What "the same result" does and does not cover. */
function describeReach({ fixedArguments, unanswered }: Agreement): string {
  const { varied = [], kept = [] } = fixedArguments ?? {};
  const sentences = [
    varied.length > 0 && ` Other arguments in place of ${listOfWords(varied)} showed no difference.`,
    kept.length > 0 && ` No other argument was tried in place of ${listOfWords(kept)}.`,
    unanswered && ` Some inputs were not compared. ${unanswered}`,
  ];
  return sentences.filter(Boolean).join("");
}

function listingOf(agreement: Agreement): Listing {
  const { counterexample, differsAt, edgeDifferences = [] } = agreement;
  const [first, other] = namesOf(agreement);
  const pair = `${first} and ${other}`;
  if (counterexample) {
    const heading = `${pair} give different results${whereTheyDiffer(counterexample, agreement)}`;
    const [a, b] = contrast(counterexample.results);
    // The results of expressions with no input stand just above.
    return {
      heading,
      rows: heading.endsWith(":")
        ? [
            [first, a],
            [other, b],
          ]
        : [],
    };
  }
  if (differsAt !== null) return { heading: `${pair} give different results at depth ${differsAt}.`, rows: [] };

  const heading = `${pair} ${describeLikeness(agreement)}${describeReach(agreement)}`;
  if (edgeDifferences.length === 0) return { heading, rows: [] };
  const more = edgeDifferences.length > MOST_EDGES ? ` (the JSON report has all ${edgeDifferences.length})` : "";
  const rows = edgeDifferences.slice(0, MOST_EDGES).map(({ input, results }) => {
    const [a, b] = contrast(results);
    return [input, `${first} gives ${a}, and ${other} gives ${b}`];
  });
  return {
    heading: `${heading} They differ on these edge cases, which matter only if your callers pass such types${more}:`,
    rows,
  };
}

function summaryOf(same: Agreement[]): Listing {
  const names = (agreements: Agreement[]): string => unique(agreements.map((each) => namesOf(each)[1])).join(", ");
  const withEdges = same.filter(({ edgeDifferences }) => edgeDifferences?.length);
  const edges =
    withEdges.length > 0
      ? ` These differ on edge cases such as \`any\`, which the JSON report lists: ${names(withEdges)}.`
      : "";
  return {
    heading: `On generated inputs, these give the same result as the first variant beside them: ${names(same)}.${edges}`,
    rows: [],
  };
}

export function agreementListings(report: Report): Listing[] {
  const all = report.agreements ?? [];
  // Two expressions are given to be compared. Among many, those that take different inputs are mostly unrelated.
  const isPair = unique(all.flatMap(({ variants }) => variants)).length === 2;
  const shown = all.filter(
    (each) => isPair || !isTry(each) || isOneJob(each) || each.inputsCompared || each.casesCompared,
  );
  const same = shown.filter(
    (each) => isSame(each) && !isTry(each) && !each.unanswered && !each.fixedArguments?.kept.length,
  );
  const summarised = same.length > MOST_SPELLED_OUT ? same : [];

  const namesCompiler = compilersOf(report).length > 1;
  const onCompilers = (alike: Agreement[], { heading, rows }: Listing): Listing => ({
    heading: namesCompiler ? `On ${unique(alike.map(({ compiler }) => compiler)).join(", ")}: ${heading}` : heading,
    rows,
  });
  const byWording = groupBy(
    shown.filter((each) => !summarised.includes(each)),
    (each) => JSON.stringify(listingOf(each)),
  );
  return [
    ...[...byWording.values()].map((alike) => onCompilers(alike, listingOf(alike[0] as Agreement))),
    ...(summarised.length > 0 ? [onCompilers(summarised, summaryOf(summarised))] : []),
  ];
}
