// The gauges only suggest a cycle. It is named once the line has compiled without it.

import type { Compiler } from "../engine/compilers/installed.js";
import type { Session } from "../engine/session.js";
import type { Worker } from "../engine/workers/worker.js";
import { confirmedCycle, stepsOf } from "../experiments/cycles.js";
import { Lab } from "../experiments/lab.js";
import { openLine } from "../experiments/line.js";
import { limitExperiments } from "../experiments/open-lab.js";
import { causeKey } from "../model/audit.js";
import type { CycleStep } from "../model/gauges.js";
import { nameOfLine } from "../model/program.js";
import { Budget, OutOfTime } from "../support/budget.js";
import { getOrCreate, unique, uniqueBy } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import type { FailingLine } from "./lift.js";

const LEAST_SECONDS = 15;

async function cycleAt(
  session: Session,
  { line, config }: FailingLine,
  worker: Worker,
  budget: Budget,
): Promise<CycleStep[] | undefined> {
  const alone = (await openLine(session, line, worker, config)).alone();
  const first = await alone.firstVerdict();
  if (!first.limit) return undefined;
  limitExperiments({ line: alone, first }, session);
  const bench = { line: alone, first };
  const cycle = await confirmedCycle(new Lab({ own: bench, search: bench, budget }));
  return cycle && stepsOf(alone, cycle);
}

/** Takes no longer than the check did. One line of each cause comes first. */
export async function confirmCycles(
  session: Session,
  failing: FailingLine[],
  checkSeconds: number,
  onProgress?: (text: string) => void,
): Promise<void> {
  const suspects = failing.filter(({ line }) => line.cycle);
  const ordered = unique([...uniqueBy(suspects, ({ line }) => causeKey(line)), ...suspects]);
  for (const { line } of suspects) line.cycle = undefined;

  const budget = new Budget(Math.max(LEAST_SECONDS, checkSeconds));
  const workers = new Map<Compiler, Worker>();
  for (const suspect of ordered) {
    if (budget.isSpent) break;
    const worker = getOrCreate(workers, suspect.ownCompiler, () => session.ownWorker(suspect.ownCompiler));
    worker.limitTime(session.limits.timeoutSeconds);
    onProgress?.(`Trying ${nameOfLine(suspect.line)} without its cycle`);
    try {
      suspect.line.cycle = await budget.within(cycleAt(session, suspect, worker, budget));
    } catch (error) {
      if (!(error instanceof UserError || error instanceof OutOfTime)) throw error;
    }
  }
  await Promise.all([...workers.values()].map((worker) => worker.close()));
}
