// Chooses where the experiments on a line run: on the quickest compiler that fails as the user's does.

import { bundledCompiler } from "../engine/compilers/installed.js";
import { isFast } from "../model/compiler.js";
import { limitIn } from "../model/limits.js";
import type { Place, PlacedDiagnostic } from "../model/program.js";
import { QUICK_STEPS } from "../model/readings.js";
import type { Budget } from "../support/budget.js";
import { UserError, unlessCompilerError } from "../support/errors.js";
import type { CheckedLine } from "./check-line.js";
import { checkLine } from "./check-line.js";
import type { Ceiling } from "./experiments.js";
import { Experiments } from "./experiments.js";
import type { LineResult } from "./line-result.js";
import { isHang } from "./line-result.js";

/** Below this a line takes too few steps to be stopped early, on a quick machine too. */
const SLOW_TO_FAIL_MS = 1500;
/** Even a quick line gets this long, as a change may make a new process read the project. */
const LEAST_EXPERIMENT_SECONDS = 4;
/** A change that takes this many times as long as the line itself is no cure. */
const MOST_TIMES_SLOWER = 3;
/** A process that was stopped has to start, and read the project again. */
const RESTART_MS = 5000;
/** Under these, a native compiler would take longer to start than it saves. */
const SLOW = { milliseconds: 200, rootFiles: 50 };

/** The same line, whose experiments are given up once they are too slow to count as a cure. */
export function withTimeout(checked: CheckedLine, mostSeconds: number, ceiling?: Ceiling): CheckedLine {
  const { first } = checked;
  const milliseconds =
    ceiling && "milliseconds" in ceiling ? ceiling.milliseconds + RESTART_MS : MOST_TIMES_SLOWER * first.milliseconds;
  const seconds = isHang(first) ? 0 : Math.ceil(milliseconds / 1000);
  return { ...checked, timeoutSeconds: Math.min(mostSeconds, Math.max(LEAST_EXPERIMENT_SECONDS, seconds)) };
}

function failsAlike(own: LineResult, other: LineResult): boolean {
  const { limit } = other;
  if (!own.limit || !limit || isHang(other)) return false;
  if (isHang(own)) return true;
  const isThere = ({ file, line }: Partial<Place>): boolean => file === limit.file && line === limit.line;
  const isSameError = (error: PlacedDiagnostic): boolean => limitIn(error)?.outcome === limit.outcome && isThere(error);
  return isThere(own.limit) && own.diagnostics.some(isSameError);
}

/** The line on the bundled native compiler, if that is quicker and fails alike. */
async function onNativeCompiler(
  { checker, line, first }: CheckedLine,
  budget: Budget,
): Promise<CheckedLine | undefined> {
  const isSlow = isHang(first) || first.milliseconds > SLOW.milliseconds;
  const isLarge = line.project.rootFiles.length > SLOW.rootFiles;
  if (isFast(line.compiler) || !(isSlow || isLarge)) return undefined;

  // It is of no use unless it takes half of the time or less.
  const timeoutSeconds = isHang(first) ? LEAST_EXPERIMENT_SECONDS : Math.max(2, Math.ceil(first.milliseconds / 2000));
  try {
    const native = await checkLine(checker, line.on(bundledCompiler()), { timeoutSeconds, signal: budget.signal });
    if (failsAlike(first, native.first)) return { ...native, timeoutSeconds };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
  await checker.release(bundledCompiler());
  return undefined;
}

/** Whether a copy with gauges fails on the statement too, so that it can tell which changes do not help. */
async function failsOnCopy({ checker, line }: CheckedLine, { signal }: Budget): Promise<boolean> {
  const state = line.onlyStatement({ steps: QUICK_STEPS }).stateWith();
  const result = await checker.check(state, { signal }).catch(unlessCompilerError);
  return result?.ending.kind === "stopped";
}

/** For a line that meets a limit. `mostSeconds` is the command's `--timeout`. */
export async function experimentsOnError(
  checked: CheckedLine,
  mostSeconds: number,
  budget: Budget,
): Promise<Experiments> {
  const { line, first } = checked;
  const native = await onNativeCompiler(checked, budget);
  const own = withTimeout(checked, mostSeconds);
  if (native) return new Experiments({ own, search: withTimeout(native, mostSeconds), budget });
  const isSlowToFail = isHang(first) || (first.milliseconds > SLOW_TO_FAIL_MS && !isFast(line.compiler));
  return new Experiments({ own, search: own, stopsEarly: isSlowToFail && (await failsOnCopy(own, budget)), budget });
}
