// Compares two results.

import type { ErrorChanges, FileChanges } from "./compare-errors.js";
import { compareErrors } from "./compare-errors.js";
import type { CheckResult } from "./result.js";
import { checkedTypes, errorsOf } from "./result.js";

export interface BeforeAndAfter {
  before: number;
  after: number;
}

export interface Comparison extends ErrorChanges {
  /** Both checks came to their end. If not, an error may seem new or gone only because one did not get to it. */
  isComplete: boolean;
  /** Absent unless both checks came to their end and were counted in the same way. */
  instantiations?: BeforeAndAfter;
  milliseconds: BeforeAndAfter;
}

/** Throws for two results that were not made in the same way, since any difference could then be due to that. */
export function compareResults(before: CheckResult, after: CheckResult, changes: FileChanges = {}): Comparison {
  const wayOf = ({ method, scope }: CheckResult): string => `${method} on ${scope?.kind ?? "the whole project"}`;
  if (wayOf(before) !== wayOf(after))
    throw new Error(`A check by ${wayOf(before)} cannot be compared with one by ${wayOf(after)}.`);

  const isComplete = checkedTypes(before) && checkedTypes(after);
  const { countedBy } = before.cost;
  // The sum of several checkers depends on how the files were shared among them.
  const isCountedAlike = isComplete && countedBy === after.cost.countedBy && countedBy !== "several checkers";
  const was = before.cost.instantiations;
  const is = after.cost.instantiations;
  return {
    ...compareErrors(errorsOf(before), errorsOf(after), changes),
    isComplete,
    instantiations: isCountedAlike && was !== null && is !== null ? { before: was, after: is } : undefined,
    milliseconds: { before: before.cost.milliseconds, after: after.cost.milliseconds },
  };
}
