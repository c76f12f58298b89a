// Finds the least that has to be checked for a line to fail, and what plain `tsc` shows of that.

import type { AskOptions, Checker } from "../../check/checker.js";
import type { CheckResult } from "../../check/result.js";
import { errorOfFailure, isFinished } from "../../check/result.js";
import { unlessNoAnswer } from "../../engine/workers/process.js";
import type { CheckedLine } from "../../experiments/check-line.js";
import { checkLine, failingInProject } from "../../experiments/check-line.js";
import { experimentsOnError } from "../../experiments/choose-compiler.js";
import type { Experiments } from "../../experiments/experiments.js";
import type { Line } from "../../experiments/line.js";
import { describeFault } from "../../experiments/line.js";
import type { LineResult } from "../../experiments/line-result.js";
import { errorOn, isHang } from "../../experiments/line-result.js";
import { limitIn } from "../../model/limits.js";
import type { PlacedDiagnostic } from "../../model/program.js";
import type { BusyProperty } from "../../model/readings.js";
import { QUICK_STEPS } from "../../model/readings.js";
import { Budget } from "../../support/budget.js";
import { UserError, unlessCompilerError } from "../../support/errors.js";
import type { Inquiry } from "../inquiry.js";
import type { Trigger } from "../triggers/trigger.js";
import { findTrigger } from "../triggers/triggers.js";

/** A line that takes longer is suspected of hanging, and has its experiments started beside it. */
const SUSPECT_SECONDS = 3;
/** What has not answered within this share of `--budget` is taken to hang. The rest is for finding out why. */
const HANG_SHARE = 1 / 3;
/** How much of the time that is left a first search, or the wait for the project, may take. The rest is for the fixes. */
const FIRST_SHARE = 0.6;

const PRESUMED_HANG: LineResult = {
  ending: { kind: "timeout", message: "" },
  limit: errorOfFailure({ kind: "timeout", message: "" }),
  diagnostics: [],
  instantiations: null,
  milliseconds: 0,
};

/** A search for the trigger that was begun before it was known to be needed. */
export interface EarlySearch {
  experiments: Promise<Experiments | undefined>;
  trigger: Promise<Trigger | undefined>;
  /** Stops it, where it has turned out not to be needed. */
  end(): void;
}

export function searchEarly(
  { options }: Inquiry,
  experiments: EarlySearch["experiments"],
  search: (experiments: Experiments) => Promise<Trigger | undefined>,
): EarlySearch {
  const budget = options.budget.beside(FIRST_SHARE);
  const trigger = experiments.then((ready) => ready && search(ready.with({ budget })));
  trigger.catch(() => {});
  return { experiments, trigger, end: () => budget.end() };
}

export interface Reproduction extends CheckedLine {
  /** With all the files that it leads to, and every statement in them. */
  written: Line;
  /** What has to be checked for it to fail. */
  needs: "nothing else" | "its files" | "earlier files";
  /** The experiments on a hang, which were begun while its result was awaited. */
  early?: EarlySearch;
}

function patience({ session, options: { budget } }: Inquiry): AskOptions {
  const share = Math.max(1, Math.round(budget.seconds * HANG_SHARE));
  return { timeoutSeconds: Math.min(session.limits.timeoutSeconds, share), signal: budget.signal };
}

/** The search for a hang's trigger is taken up several times, and this reading takes seconds. */
const busyPropertiesByLine = new WeakMap<Line, BusyProperty[]>();

/** A line that gives no answer has no gauges, but its first steps show what they are for. */
async function readBusyProperties(experiments: Experiments): Promise<BusyProperty[]> {
  const { line, own, limits } = experiments;
  experiments.requireTime();
  const focus = { ...line.place, alone: line.span, endsAtLimit: true, stopAfter: { steps: QUICK_STEPS } };
  const options = experiments.stopsEarly ? { signal: limits.signal } : limits;
  const asked = own.checker.ask(line.withGauges().stateWith(), "readGauges", [[line.place.file], focus], options);
  const gauging = await unlessNoAnswer(asked).catch(unlessCompilerError);
  return gauging?.readings[0]?.busiestProperties ?? [];
}

export async function findHangTrigger(experiments: Experiments): Promise<Trigger | undefined> {
  const busyProperties = busyPropertiesByLine.get(experiments.line) ?? (await readBusyProperties(experiments));
  busyPropertiesByLine.set(experiments.line, busyProperties);
  return findTrigger(experiments, { busyProperties });
}

/** The line with nothing else checked. */
export async function reproduceAlone(inquiry: Inquiry, checker: Checker, written: Line): Promise<Reproduction> {
  const { session, options } = inquiry;
  const line = written.alone();
  const awaited = checkLine(checker, line, patience(inquiry));
  const isSlow = !(await new Budget(SUSPECT_SECONDS).waitFor(awaited));
  if (isSlow)
    options.onNews(`The line is slow to check. It is taken to hang after ${patience(inquiry).timeoutSeconds} s.`);
  let early: EarlySearch | undefined;
  if (isSlow && session.jobs > 1) {
    const presumed = { checker, line, first: PRESUMED_HANG, knownFiles: line.files };
    early = searchEarly(
      inquiry,
      experimentsOnError(presumed, session.limits.timeoutSeconds, options.budget),
      findHangTrigger,
    );
  }
  const checked = await awaited;
  if (!isHang(checked.first)) early?.end();
  const { syntaxError } = checked.first;
  if (syntaxError) throw new UserError(`${written.name}: there is a syntax error: ${describeFault(syntaxError)}.`);
  return {
    ...checked,
    written,
    needs: "nothing else",
    early: isHang(checked.first) ? early : undefined,
  };
}

/** For a line that compiles alone: the line with more files checked, if it fails then. */
export async function reproduceWider(
  inquiry: Inquiry,
  alone: Reproduction,
  project: Promise<CheckResult>,
): Promise<Reproduction> {
  const { checker, written, first } = alone;
  const hasNothingElse = written.files.length === 1 && written.withoutOthers().length === 0;
  // A slow line is not checked once more for what the check of the project will show.
  const isSlow = first.milliseconds > SUSPECT_SECONDS * 1000;
  const isLeftToProject = isSlow && !written.hasHidingCommentIn(written.place.file);
  if (!hasNothingElse && !isLeftToProject) {
    const inItsFiles = await checkLine(checker, written, patience(inquiry));
    // A slow line may itself have used up the time, which is then no sign that another one hangs.
    const isOwnTimeout = isSlow && inItsFiles.first.ending.kind === "timeout";
    if (inItsFiles.first.limit && !isOwnTimeout) return { ...inItsFiles, written, needs: "its files" };
  }
  const whole = await inquiry.options.budget.part(FIRST_SHARE).waitFor(project);
  const later = whole && (await failingInProject(checker, written, whole, patience(inquiry)));
  return later ? { ...later, written, needs: "earlier files" } : alone;
}

/** What a reader has to know to square the result with what `tsc` prints. `project` is absent while it is being checked. */
export async function howItShows(
  { checker, written, first }: Reproduction,
  project: CheckResult | undefined,
  options: AskOptions,
): Promise<"plainly" | "hidden" | "lost" | "only alone" | "not known"> {
  if (isHang(first)) return "plainly";
  if (!project || !isFinished(project) || project.syntaxErrors.length > 0) return "not known";
  const { file, line } = first.limit ?? {};
  const isSameError = (error: PlacedDiagnostic): unknown =>
    error.file === file && error.line === line && limitIn(error);
  if (errorOn(written, project) || project.diagnostics.some(isSameError)) return "plainly";
  if (written.errorInStatement(first.diagnostics.filter(limitIn))?.isLost) return "lost";

  const fails = async (each: Line): Promise<boolean> =>
    (await checkLine(checker, each, options)).first.limit !== undefined;
  if (written.hasHidingComment && !(await fails(written.asWritten())) && (await fails(written))) return "hidden";
  // A circle is reported where the checker first comes upon it, which may be at another of its links.
  return first.limit?.outcome === "circular" ? "plainly" : "only alone";
}
