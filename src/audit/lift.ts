import type { Compiler } from "../engine/compilers/installed.js";
import type { Session } from "../engine/session.js";
import { unlessNoAnswer } from "../engine/workers/process.js";
import type { ProjectJob } from "../engine/workers/project-check.js";
import type { Worker } from "../engine/workers/worker.js";
import { LIFTED_STACK_KB } from "../engine/workers/worker.js";
import { circleAt, needsOf } from "../experiments/lift.js";
import type { AuditLine } from "../model/audit.js";
import { causeKey } from "../model/audit.js";
import type { Place, ProbeProgram } from "../model/program.js";
import { nameOfLine, placeOf } from "../model/program.js";
import type { LineReading } from "../model/readings.js";
import type { Tsconfig } from "../project/read-config.js";
import { Budget } from "../support/budget.js";
import { getOrCreate, groupBy, unique, uniqueBy } from "../support/collections.js";

/** For a circular error, the declarations in the circle as its stack. */
async function circleOf(
  worker: Worker,
  program: ProbeProgram,
  place: Place,
): Promise<Partial<Pick<AuditLine, "stack" | "cycle">>> {
  const gauging = await unlessNoAnswer(worker.ask("readGauges", program, [place.file]));
  const circle = gauging && circleAt(gauging, place);
  if (!circle) return {};
  if (circle.cycle) return { stack: circle.stack, cycle: circle.cycle };
  const steps = uniqueBy(circle.steps, ({ name }) => name).map(({ name, file, line }) => ({
    name,
    file,
    line,
    count: 1,
  }));
  return { stack: steps };
}

export interface FailingLine {
  line: AuditLine;
  /** Absent for a circular error. */
  reading?: LineReading;
  /** The copy, and what it is given. */
  compiler: Compiler;
  job: ProjectJob;
  ownCompiler: Compiler;
  config: Tsconfig;
}

const MOST_LIFTED = 40;
const LEAST_SECONDS = 10;

/** Adds to failing lines what they need, one of each cause first, for as long as the check took. */
export async function liftLimits(
  session: Session,
  failing: FailingLine[],
  checkSeconds: number,
  onProgress?: (text: string) => void,
): Promise<void> {
  const budget = new Budget(Math.max(LEAST_SECONDS, checkSeconds));
  // One line that takes for ever must leave time for another.
  const timeoutSeconds = Math.min(
    failing.length > 1 ? budget.secondsLeft * 0.6 : budget.secondsLeft,
    session.options.timeout ?? Number.POSITIVE_INFINITY,
  );
  const byLine = [...groupBy(failing, ({ line, reading }) => `${placeOf(reading ?? line)} ${line.gauge}`).values()] as [
    FailingLine,
    ...FailingLine[],
  ][];
  const workers = new Map<Compiler, Worker>();
  for (const alike of unique([...uniqueBy(byLine, ([{ line }]) => causeKey(line)), ...byLine]).slice(0, MOST_LIFTED)) {
    if (budget.isSpent) break;
    const [{ line, reading, compiler, job }] = alike;
    const worker = getOrCreate(workers, compiler, () =>
      session.ownWorker(compiler, LIFTED_STACK_KB, { timeoutSeconds }),
    );
    onProgress?.(`Lifting the limit at ${nameOfLine(line)}`);
    const found = await budget.within<Partial<AuditLine>>(
      reading
        ? needsOf(worker, job.program, [line.file], { ...reading, alone: reading.span }, reading.gauge)
        : circleOf(worker, job.program, line),
    );
    for (const each of alike) Object.assign(each.line, found);
  }
  await Promise.all([...workers.values()].map((worker) => worker.close()));
}
