// Says what can be known of a compiler that gives no answer: where it is stuck, and whether 6.0 finishes.

import { CompilerError } from "../../compilers/installed.js";
import { type Line, openLine } from "../../experiments/line.js";
import type { LineError } from "../../model/audit.js";
import type { Place } from "../../model/program.js";
import { nameOfLine } from "../../model/program.js";
import { jobFor, projectOfLine } from "../../project/project-job.js";
import { formatSeconds } from "../../support/text.js";
import { ProjectCheck } from "../../workers/project-check.js";
import { PLAIN_STACK_KB } from "../../workers/worker.js";
import type { Workbench } from "../subjects/workbench.js";

const WATCHED_SECONDS = 6;

/** The copy tells where it is. */
async function stuckAt(bench: Workbench, line: Line): Promise<Place | undefined> {
  const worker = bench.session.ownWorker((await bench.gaugedWorker()).compiler, PLAIN_STACK_KB, {
    timeoutSeconds: WATCHED_SECONDS,
  });
  const job = await jobFor(bench.session, await projectOfLine(bench.session, line.place, worker), worker);
  const { stop } = await new ProjectCheck()
    .run(worker, { ...job, select: async () => line.files })
    .finally(() => worker.close());
  return stop?.file && stop.line ? { file: stop.file, line: stop.line } : undefined;
}

async function onClassic(bench: Workbench, line: Line): Promise<string> {
  const { gauged, standsInFor, ...compiler } = (await bench.gaugedWorker()).compiler;
  const worker = bench.session.ownWorker(compiler, PLAIN_STACK_KB, { timeoutSeconds: WATCHED_SECONDS });
  const { limit, milliseconds } = await (await openLine(bench.session, line.place, worker))
    .firstVerdict()
    .finally(() => worker.close());
  if (limit?.code === null) return `TypeScript ${compiler.version} does not finish within ${WATCHED_SECONDS} s either.`;
  return `TypeScript ${compiler.version} finishes in ${formatSeconds(milliseconds)}, ${limit ? `with TS${limit.code}` : "with no limit error"}.`;
}

/** `isElsewhere` says that the line compiles once the other statements are gone. */
export async function describeHang(
  bench: Workbench,
  line: Line,
  { message }: LineError,
  isElsewhere: boolean,
): Promise<string[]> {
  try {
    const [place, classic] = await Promise.all([
      stuckAt(bench, line),
      line.worker.compiler.executable ? onClassic(bench, line) : [],
    ]);
    const where = isElsewhere
      ? `This line compiles alone, so another statement is at fault${place ? `: explain ${nameOfLine(place)}` : ""}.`
      : `It spends its time on ${place ? nameOfLine(place) : "this statement"}.`;
    return [message, where, classic].flat();
  } catch (error) {
    if (!(error instanceof CompilerError)) throw error;
    return [message, error.message];
  }
}
