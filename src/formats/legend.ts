import { OUTCOME_MEANINGS, outcomeLabel } from "../model/outcomes.js";
import type { Agreement, Outcome, Report } from "../model/report.js";
import { compilersOf } from "../model/results.js";
import { groupBy } from "../support/collections.js";
import { isUnverified } from "./grid.js";

export type Legend = [term: string, meaning: string][];

/** Explains what is in a report's tables, and nothing that is not. */
export function legendOf(report: Report): Legend {
  const { results, depths } = report;
  if (results.length === 0) return [];
  const shown = new Set(
    results.flatMap(({ failure, probes }) => [
      failure?.outcome,
      ...(depths ? probes.map(({ outcome }) => outcome) : []),
    ]),
  );
  const isDetailed = !depths && compilersOf(report).length === 1;
  const entries: [isShown: boolean, term: string, meaning: string][] = [
    [!depths, "N", "the deepest depth that resolves"],
    [!depths && shown.has(undefined), "≥N", "still resolves at the ceiling (--max-depth)"],
    [!depths && results.some(({ failure }) => failure?.approximate), "~N", "approximate: it depends on the machine"],
    [results.some(isUnverified), "?", "unverified: there is no `equals` to check the result"],
    ...Object.entries(OUTCOME_MEANINGS).map(([outcome, meaning]): [boolean, string, string] => [
      shown.has(outcome as Outcome),
      outcomeLabel(outcome as Outcome),
      meaning,
    ]),
    [!!depths && shown.has("resolved"), "resolved N", "the probe cost N instantiations"],
    [isDetailed && results.some(({ order }) => order > 0), "Gain", "times as deep as the pattern's first variant"],
    [isDetailed, "N @D", "instantiations at depth D, which the variants share"],
  ];
  return entries.filter(([isShown]) => isShown).map(([, term, meaning]) => [term, meaning]);
}

function describeAgreement({ variants: [first, other], sameAt, differsAt }: Agreement): string {
  const pair = `${first} and ${other}`;
  if (differsAt !== null) return `${pair} give different results: they first differ at depth ${differsAt}.`;
  if (sameAt.length === 0) return `${pair} could not be compared.`;
  return `${pair} give the same result at the depths compared, up to ${sameAt.at(-1)}.`;
}

/** Sentences to put under the tables. */
export function remarksOn({ agreements = [], unfinished, shard }: Report): string[] {
  return [
    ...[...groupBy(agreements, describeAgreement)].map(
      ([finding, alike]) => `On ${alike.map(({ compiler }) => compiler).join(", ")}: ${finding}`,
    ),
    ...(shard ? [`This is shard ${shard.index} of ${shard.total}.`] : []),
    ...(unfinished ? ["The run was interrupted, so this is not all of it."] : []),
  ];
}
