// What a line that compiles costs, and the experiments in which a change is judged by that.

import type { Taken } from "../model/readings.js";
import { CHEAP } from "../model/readings.js";
import type { Budget } from "../support/budget.js";
import type { CheckedLine } from "./check-line.js";
import { checkLine } from "./check-line.js";
import { onNativeCompiler, withTimeout } from "./choose-compiler.js";
import { Experiments } from "./experiments.js";
import type { LineResult } from "./line-result.js";

/** After so long the checker's own code has been compiled, and runs at full speed. */
const WARM_UP_MS = 5000;
/** A line that takes longer than this for each instantiation spends its time on comparisons. */
const MOST_MILLISECONDS_EACH = { cold: 0.1, warm: 0.02 };
/** Under these, the native compiler would save little, and its times would be mostly noise. */
const SCREENED_FROM_MS = { own: 3000, native: 400 };
/** What is left of the cost once its cause is gone. Times are noisy, so they have to fall further. */
const MOST_LEFT = { instantiations: 1 / 2, milliseconds: 1 / 3 };

export interface Cost {
  instantiations: number | null;
  milliseconds: number;
  /** Absent for a cheap line. A change passes in them if it saves half. */
  experiments?: Experiments;
}

/** The first time also pays for compiling the checker's code. */
async function timedWarm(checked: CheckedLine, { signal }: Budget): Promise<CheckedLine> {
  const { checker, line, first } = checked;
  if (first.milliseconds < CHEAP.milliseconds || first.milliseconds > WARM_UP_MS) return checked;
  const second = await checkLine(checker, line, { again: "warm", signal });
  return second.first.milliseconds < first.milliseconds ? { ...checked, first: second.first } : checked;
}

/** Whether a line's instantiations account for its time. If not, only its time can show a saving. */
export function isCostInInstantiations(instantiations: number | null, milliseconds: number): instantiations is number {
  if (instantiations === null || instantiations < CHEAP.instantiations) return false;
  const whenCold = instantiations * MOST_MILLISECONDS_EACH.cold;
  const whenWarm = WARM_UP_MS + instantiations * MOST_MILLISECONDS_EACH.warm;
  return milliseconds <= Math.min(whenCold, whenWarm);
}

/** `taken` is what a copy with gauges counted for the statement, and no other. `mostSeconds` is `--timeout`. */
export async function costOf(
  own: CheckedLine,
  taken: Taken | undefined,
  mostSeconds: number,
  budget: Budget,
): Promise<Cost> {
  const first = { ...own.first, ...taken };
  const { instantiations } = first;
  const milliseconds = Math.min(own.first.milliseconds, first.milliseconds);
  if (!isCostInInstantiations(instantiations, milliseconds) && milliseconds >= CHEAP.milliseconds) {
    const warm = await timedWarm(own, budget);
    const time = warm.first.milliseconds;
    const ceiling = { milliseconds: time * MOST_LEFT.milliseconds };
    const search = withTimeout(warm, mostSeconds, ceiling);
    const experiments = new Experiments({ own: search, search, budget, ceiling });
    if (time >= CHEAP.milliseconds) return { instantiations, milliseconds: time, experiments };
  }
  if (instantiations === null || instantiations < CHEAP.instantiations) return { instantiations, milliseconds };

  const isAsExpensive = (native: LineResult): boolean =>
    !native.limit && native.milliseconds >= SCREENED_FROM_MS.native;
  const native = milliseconds >= SCREENED_FROM_MS.own ? await onNativeCompiler(own, isAsExpensive, budget) : undefined;
  const screen = native && (await timedWarm(native, budget));
  const statement = own.line.withGauges().with({ files: [own.line.place.file], isStatementOnly: true });
  const search = withTimeout({ ...own, line: taken ? statement : own.line, first }, mostSeconds);
  const ceiling = { instantiations: instantiations * MOST_LEFT.instantiations };
  return { instantiations, milliseconds, experiments: new Experiments({ own, search, screen, budget, ceiling }) };
}
