// Chooses where the experiments on a line run: on the quickest compiler that fails as the user's does.

import { bundledCompiler, unlessCompilerError } from "../engine/compilers/installed.js";
import type { Session } from "../engine/session.js";
import { PLAIN_STACK_KB, type Worker } from "../engine/workers/worker.js";
import { limitIn } from "../model/limits.js";
import type { PlacedDiagnostic } from "../model/program.js";
import type { OwnCode } from "../source/tree.js";
import type { Budget } from "../support/budget.js";
import { UserError } from "../support/errors.js";
import type { Bench, Ceiling } from "./lab.js";
import { Lab } from "./lab.js";
import type { Line, LineResult } from "./line.js";

const SLOW_TO_FAIL_MS = 3000;
const LEAST_EXPERIMENT_SECONDS = 4;
/** A process that was stopped has to start, and read the project again. */
const RESTART_MS = 5000;
/** Under these, a native compiler would take longer to start than it saves. */
const SLOW = { milliseconds: 200, rootFiles: 50 };

/** A change is not waited for beyond three times the line's own time, or once it is too slow to count as a cure. */
export function limitExperiments({ line, first }: Bench, { limits }: Session, ceiling?: Ceiling): void {
  const milliseconds =
    ceiling && "milliseconds" in ceiling ? ceiling.milliseconds + RESTART_MS : 3 * first.milliseconds;
  const seconds = first.limit?.code === null ? 0 : Math.ceil(milliseconds / 1000);
  line.worker.limitTime(Math.min(limits.timeoutSeconds, Math.max(LEAST_EXPERIMENT_SECONDS, seconds)));
}

function failsAlike({ limit: own, diagnostics }: LineResult, { limit }: LineResult): boolean {
  if (!own || !limit?.code) return false;
  const isSame = (error: PlacedDiagnostic): boolean =>
    limitIn(error)?.outcome === limit.outcome && error.file === limit.file && error.line === limit.line;
  return own.code === null || (own.file === limit.file && own.line === limit.line && diagnostics.some(isSame));
}

/** So that it is waited for only once. */
const hangsOnNative = new WeakSet<OwnCode>();

/** The line on the bundled native compiler, if that is quicker and its verdict `isAlike`. */
export async function nativeBench(
  session: Session,
  { line, first }: Bench,
  isAlike: (verdict: LineResult) => boolean,
): Promise<Bench | undefined> {
  const isSlow =
    first.limit?.code === null ||
    first.milliseconds > SLOW.milliseconds ||
    line.job.program.rootFiles.length > SLOW.rootFiles;
  if (line.worker.compiler.executable || !isSlow) return undefined;
  if (hangsOnNative.has(line.code)) return undefined;
  let worker: Worker | undefined;
  try {
    // It is of no use unless it is much quicker.
    const timeoutSeconds =
      first.limit?.code === null ? LEAST_EXPERIMENT_SECONDS : Math.max(2, Math.ceil(first.milliseconds / 2000));
    worker = session.ownWorker(bundledCompiler(), undefined, { timeoutSeconds });
    const native = await line.on(session, worker);
    const bench = { line: native, first: await native.firstVerdict() };
    if (bench.first.limit?.code === null) hangsOnNative.add(line.code);
    if (isAlike(bench.first)) return bench;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
  await worker?.close();
  return undefined;
}

async function stopperFor(session: Session, { line, first }: Bench): Promise<Line | undefined> {
  if (line.worker.compiler.executable) return undefined;
  const timeoutSeconds = Math.ceil(first.milliseconds / 1000);
  return line.on(session, await session.gaugedWorker(line.worker.compiler, PLAIN_STACK_KB, { timeoutSeconds }));
}

/** For a line that meets a limit. */
export async function openLab(session: Session, own: Bench, budget: Budget): Promise<Lab> {
  const search = (await nativeBench(session, own, (verdict) => failsAlike(own.first, verdict))) ?? own;
  for (const bench of [own, search]) limitExperiments(bench, session);
  const isSlowToFail = search === own && own.first.limit?.code && own.first.milliseconds > SLOW_TO_FAIL_MS;
  const stopper = isSlowToFail ? await stopperFor(session, own).catch(unlessCompilerError) : undefined;
  return new Lab({ own, search, stopper, budget });
}
