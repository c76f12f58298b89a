// The gauges only suggest a cycle. It is named once the line has compiled without it.

import type { Checker } from "../check/checker.js";
import { checkLine } from "../experiments/check-line.js";
import { withTimeout } from "../experiments/choose-compiler.js";
import { findCycle, stepsOf } from "../experiments/cycles.js";
import { Experiments } from "../experiments/experiments.js";
import { openLine } from "../experiments/line.js";
import { causeKey } from "../model/audit.js";
import type { CycleStep } from "../model/gauges.js";
import { nameOfLine } from "../model/program.js";
import { Budget, OutOfTime } from "../support/budget.js";
import { unique, uniqueBy } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import type { AuditOptions } from "./check-project.js";
import type { FailingLine } from "./project-lines.js";

/** In a small project, enough for the compiler to start and try one line in several ways. */
const LEAST_SECONDS = 15;

async function cycleAt(
  checker: Checker,
  { line, state }: FailingLine,
  budget: Budget,
): Promise<CycleStep[] | undefined> {
  const alone = (await openLine(checker, state, line)).alone();
  const checked = await checkLine(checker, alone, { signal: budget.signal });
  if (!checked.first.limit) return undefined;
  const own = withTimeout(checked, budget.seconds);
  const cycle = await findCycle(new Experiments({ own, search: own, budget }));
  return cycle && stepsOf(alone, cycle);
}

/** Takes no longer than the check did. One line of each cause comes first. */
export async function confirmCycles(
  checker: Checker,
  failing: FailingLine[],
  checkSeconds: number,
  { onProgress }: AuditOptions,
): Promise<void> {
  const suspects = failing.filter(({ line }) => line.cycle);
  const ordered = unique([...uniqueBy(suspects, ({ line }) => causeKey(line)), ...suspects]);
  for (const { line } of suspects) line.cycle = undefined;
  const budget = new Budget(Math.max(LEAST_SECONDS, checkSeconds));
  for (const suspect of ordered) {
    if (budget.isSpent) break;
    onProgress?.(`Trying ${nameOfLine(suspect.line)} without its cycle`);
    try {
      suspect.line.cycle = await cycleAt(checker, suspect, budget);
    } catch (error) {
      if (!(error instanceof UserError || error instanceof OutOfTime)) throw error;
    }
  }
}
