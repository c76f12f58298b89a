// A few sentences on what a run has shown, worked out from its results.

import { failsAlways, headline, usefulDepth } from "../model/outcomes.js";
import type { Report, Result } from "../model/report.js";
import { compilersOf } from "../model/results.js";
import {
  isAccumulator,
  isCircular,
  isSameLimit,
  isSilentlyCapped,
  type VariantRow,
  variantRows,
} from "../model/variant-rows.js";
import { unique } from "../support/collections.js";
import { listOfWords, plural, someOf } from "../support/text.js";
import { timesText } from "./limits-table.js";
import { nameOf } from "./remarks.js";
import { outcomeText } from "./result-cells.js";

/** A smaller gain is no more than one level's difference in how two variants end. */
const LEAST_GAIN = 1.1;

const counted = (count: number, noun: string, one: string, many: string): string =>
  `${plural(count, noun)} ${count === 1 ? one : many}`;

function onAccumulators(rows: VariantRow[]): string[] {
  const accumulators = rows.filter(({ latest, siblings }) => isAccumulator(latest) && siblings.length > 1);
  const comparable = accumulators.filter(({ gain, sameness }) => gain || sameness === "different");
  const gains = comparable.flatMap(({ gain }) => (gain && gain.times >= LEAST_GAIN ? gain : []));
  if (comparable.length === 0) return [];
  gains.sort((a, b) => a.times - b.times);
  const [least, most] = [gains[0], gains.at(-1)];
  const differing = comparable.filter(({ sameness }) => sameness === "different").map(({ latest }) => nameOf(latest));
  const caveat = differing.length > 0 ? [`No gain is counted for ${someOf(differing)}, whose results differ.`] : [];
  if (!least || !most)
    return differing.length === comparable.length ? caveat : ["No accumulator went deeper.", ...caveat];
  const range = unique([timesText(least), timesText(most)]).join(" to ");
  const times = `${gains.some(({ isAtLeast }) => isAtLeast) ? "at least " : ""}${range} times as deep`;
  const subject =
    comparable.length === 1 ? comparable[0]?.latest.pattern : `${gains.length} of ${comparable.length} types`;
  return [`An accumulator took ${subject} ${times}.`, ...caveat];
}

function onFaults(rows: VariantRow[]): string[] {
  const latest = rows.map((row) => row.latest);
  const [circular, capped] = [latest.filter(isCircular).length, latest.filter(isSilentlyCapped).length];
  const clauses = [
    circular > 0 && counted(circular, "variant", "is circular", "are circular"),
    capped > 0 && `${counted(capped, "variant", "goes", "go")} wrong past a cap, with no error`,
  ];
  const said = clauses.filter(Boolean);
  // A single row has said so itself.
  return said.length > 0 && rows.length > 1 ? [`${said.join(", and ")}.`] : [];
}

function onCompilers(rows: VariantRow[], compilers: string[]): string[] {
  if (compilers.length < 2) return [];
  const changed = rows.filter(({ section }) => section === "changed");
  if (changed.length === 0) return [`No limit differs between ${listOfWords(compilers)}.`];
  const kindOf = ({ results: [first], latest }: VariantRow): string => {
    if (!first || isSameLimit(first, latest)) return "between";
    if (first.failure?.outcome === "unsupported") return "new";
    if (usefulDepth(latest) === usefulDepth(first)) return "other";
    return usefulDepth(latest) > usefulDepth(first) ? "deeper" : "shallower";
  };
  const names = (kind: string): string[] =>
    changed.filter((row) => kindOf(row) === kind).map(({ latest }) => nameOf(latest));
  const clause = (kind: string, one: string, many: string): string[] =>
    names(kind).length > 0 ? [counted(names(kind).length, "variant", one, many)] : [];
  const losers = ` (${someOf(names("shallower"))})`;
  const clauses = [
    ...clause("deeper", "goes deeper", "go deeper"),
    ...clause("shallower", `goes less deep${losers}`, `go less deep${losers}`),
    ...clause("new", "becomes possible", "become possible"),
    ...clause("other", "stops in another way", "stop in another way"),
    ...clause("between", "differs only on a compiler between them", "differ only on a compiler between them"),
  ];
  return [`From ${compilers[0]} to ${compilers.at(-1)}, ${listOfWords(clauses)}.`];
}

export function findingsOf(report: Report): string[] {
  const rows = variantRows(report);
  if (rows.length === 0 || report.unfinished) return [];
  const compilers = compilersOf(report);
  const [first, ...others] = [...onAccumulators(rows), ...onFaults(rows)];
  const onLatest =
    first && compilers.length > 1
      ? `On ${compilers.at(-1)}, ${first.replace(/^./, (letter) => letter.toLowerCase())}`
      : first;
  return [...onCompilers(rows, compilers), ...(onLatest ? [onLatest] : []), ...others];
}

/** One result as a sentence, for where no table stands beside it. */
export function limitSentence(result: Result): string {
  const { failure, deepest, levelsOff } = result;
  const name = nameOf(result);
  if (levelsOff) return `${name} is ${headline(result)}.`;
  if (!failure) return `${name} works at depth ${deepest}, the greatest that was tried.`;
  if (failure.outcome === "unsupported") return `${name} needs a newer compiler.`;
  if (failsAlways(result)) return `${name} fails at any depth: ${outcomeText(failure.outcome)}.`;
  return `${name} works up to depth ${failure.approximate ? "about " : ""}${deepest}, and then: ${outcomeText(failure.outcome)}.`;
}
