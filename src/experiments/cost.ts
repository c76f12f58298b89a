// What a line that compiles costs, and the experiments in which a change is judged by that.

import type { Work } from "../model/readings.js";
import { CHEAP, CHEAP_STEPS } from "../model/readings.js";
import type { Budget } from "../support/budget.js";
import type { CheckedLine } from "./check-line.js";
import { checkLine } from "./check-line.js";
import { withTimeout } from "./choose-compiler.js";
import type { Ceiling } from "./experiments.js";
import { Experiments } from "./experiments.js";

/** After so long the checker's own code has been compiled, and runs at full speed. */
const WARM_UP_MS = 5000;
/** An instantiation brings a few other steps with it. With more than this many, the work is in comparisons. */
const MOST_STEPS_EACH = 10;
/** What is left of the cost once its cause is gone. Times are noisy, so they have to fall further. */
const MOST_LEFT = { counted: 1 / 2, milliseconds: 1 / 3 };

export interface Cost {
  instantiations: number | null;
  milliseconds: number;
  /** Absent for a cheap line. A change passes in them if it saves half. */
  experiments?: Experiments;
}

/** The first time also pays for compiling the checker's code. */
async function timedWarm(checked: CheckedLine, { signal }: Budget): Promise<CheckedLine> {
  const { checker, line, first } = checked;
  if (first.milliseconds > WARM_UP_MS) return checked;
  const second = await checkLine(checker, line, { again: "warm", signal });
  return second.first.milliseconds < first.milliseconds ? { ...checked, first: second.first } : checked;
}

/** What a change has to come under, by the count that accounts for the line's work. `undefined` for a cheap line. */
export function ceilingFor({ instantiations, steps, wasStopped }: Work): Ceiling | undefined {
  const isInComparisons = steps > MOST_STEPS_EACH * instantiations;
  // The first steps of a line are mostly instantiations, whatever the rest are.
  if (wasStopped || (isInComparisons && steps >= CHEAP_STEPS)) return { steps: steps * MOST_LEFT.counted };
  return instantiations >= CHEAP.instantiations ? { instantiations: instantiations * MOST_LEFT.counted } : undefined;
}

/** `work` is what a copy with gauges counted for the statement, and no other. `mostSeconds` is `--timeout`. */
export async function costOf(
  own: CheckedLine,
  work: Work | undefined,
  mostSeconds: number,
  budget: Budget,
): Promise<Cost> {
  const { first } = own;
  const ceiling = work && ceilingFor(work);
  const instantiations = work && !work.wasStopped ? work.instantiations : first.instantiations;
  if (ceiling) {
    const milliseconds = work.wasStopped ? first.milliseconds : Math.min(first.milliseconds, work.milliseconds);
    const search = { ...own, line: own.line.onlyStatement(), first: { ...first, instantiations, milliseconds } };
    return {
      instantiations,
      milliseconds,
      experiments: new Experiments({ own, search, budget, ceiling, steps: work.steps }),
    };
  }

  // There is no copy, or the copy does not have the cost, as where only a native compiler is slow. Time has to do.
  const warm = first.milliseconds < CHEAP.milliseconds ? own : await timedWarm(own, budget);
  const { milliseconds } = warm.first;
  if (milliseconds < CHEAP.milliseconds) return { instantiations, milliseconds };
  const byTime = { milliseconds: milliseconds * MOST_LEFT.milliseconds };
  const search = withTimeout(warm, mostSeconds, byTime);
  return {
    instantiations,
    milliseconds,
    experiments: new Experiments({ own: search, search, budget, ceiling: byTime }),
  };
}
