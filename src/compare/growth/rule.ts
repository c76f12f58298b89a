// When cost fails the gate. More code passes. Code that got costlier, and new code that is out of all proportion, do not.

import type { BeforeAndAfter } from "../../check/compare-results.js";
import type { CostFault, Growth } from "../../model/comparison.js";
import { CHEAP } from "../../model/readings.js";
import { sumOf } from "../../support/collections.js";
import { DEFAULT_TOLERANCE_PERCENT } from "../../support/defaults.js";
import { changeOf, isOwnStatement } from "./lines.js";
import type { MatchedStatement } from "./statements.js";

/** One new or edited statement may add this much, or the tolerated share of the project's count if that is more. */
const MOST_FOR_A_STATEMENT = 100_000;
/** All of them together may add this much, whatever each costs. */
export const MOST_FOR_NEW_CODE = 1_000_000;
/** Past that, they may cost this many times as much each as the project's others. */
const MOST_TIMES_THE_OTHERS = 5;

export interface GrowthSplit extends Growth {
  statements: MatchedStatement[];
  /** The new and edited statements that have added anything, the costliest first. */
  written: MatchedStatement[];
  faults: CostFault[];
}

/** The growth that passes. A small project doubles its count with one import, and nobody notices the time. */
export function allowedGrowth(before: number, tolerancePercent: number = DEFAULT_TOLERANCE_PERCENT): number {
  return Math.max(CHEAP.instantiations, (before * tolerancePercent) / 100);
}

export const changeOfAll = (statements: MatchedStatement[]): number => sumOf(statements.map(changeOf));

const lossOf = (statements: MatchedStatement[]): number =>
  -changeOfAll(statements.filter((each) => changeOf(each) < 0));

/** The statements' counts come near to the compiler's total, and the two parts must add up to it exactly. */
function untouchedPartOf(total: number, untouched: number, others: number): number {
  const rest = total - untouched - others;
  // Counted without the rest of the project, a statement also pays for what others would have used first.
  if (rest <= 0) return Math.min(untouched, total - Math.min(0, others));
  const [ownRise, otherRise] = [Math.max(0, untouched), Math.max(0, others)];
  return untouched + Math.round((rest * ownRise) / Math.max(1, ownRise + otherRise));
}

function isOutOfProportion(written: MatchedStatement[], untouched: MatchedStatement[]): boolean {
  const meanOf = (statements: MatchedStatement[]): number =>
    sumOf(statements.map(({ after }) => after)) / Math.max(1, statements.length);
  return meanOf(written) > MOST_TIMES_THE_OTHERS * meanOf(untouched.filter(({ after }) => after > 0));
}

export function splitGrowth(statements: MatchedStatement[], { before, after }: BeforeAndAfter): GrowthSplit {
  const untouched = statements.filter(({ kind }) => kind === "untouched");
  const others = statements.filter(({ kind }) => kind !== "untouched");
  const untouchedCode = untouchedPartOf(after - before, changeOfAll(untouched), changeOfAll(others));
  const newCode = after - before - untouchedCode;
  const written = others
    .filter((each) => changeOf(each) > 0 && isOwnStatement(each))
    .sort((a, b) => changeOf(b) - changeOf(a));

  // The first statement to use a type pays for all. What one has stopped paying, another may only have taken over.
  const faults: CostFault[] = [];
  if (untouchedCode - lossOf(others) > allowedGrowth(before))
    faults.push({ kind: "untouched", instantiations: untouchedCode });
  const mostForOne = Math.max(MOST_FOR_A_STATEMENT, allowedGrowth(before));
  const costly = written.filter((each) => changeOf(each) > mostForOne);
  const isOwnCost = Math.min(changeOfAll(costly) - lossOf(statements), after - before) > mostForOne;
  for (const each of isOwnCost ? costly : [])
    faults.push({ kind: "statement", file: each.file, line: each.line, instantiations: changeOf(each) });
  if (!isOwnCost && newCode > MOST_FOR_NEW_CODE && isOutOfProportion(written, untouched))
    faults.push({ kind: "newCode", instantiations: newCode });
  return { untouchedCode, newCode, statements, written, faults };
}
