// Finds the least that has to be checked for a line to fail, and what plain `tsc` shows of that.

import { ProjectCheck } from "../../engine/workers/project-check.js";
import type { Bench, Lab } from "../../experiments/lab.js";
import type { LineResult } from "../../experiments/line.js";
import { describeFault, type Line } from "../../experiments/line.js";
import { openLab } from "../../experiments/open-lab.js";
import { errorOn, failingInProject } from "../../experiments/whole-project.js";
import { limitIn } from "../../model/limits.js";
import { Budget } from "../../support/budget.js";
import { UserError } from "../../support/errors.js";
import type { Inquiry } from "../inquiry.js";
import { findTrigger } from "../triggers/triggers.js";

/** A line that takes longer is suspected of hanging, and has its experiments started beside it. */
const SUSPECT_SECONDS = 3;
/** What has not answered within this share of the budget is taken to hang. */
const HANG_SHARE = 1 / 3;

const NO_ANSWER: LineResult = {
  limit: { outcome: "timeout", code: null, message: "" },
  diagnostics: [],
  instantiations: null,
  milliseconds: 0,
};

export interface Footing extends Bench {
  /** With all the files that it leads to, and every statement in them. */
  written: Line;
  /** What has to be checked for it to fail. */
  needs: "nothing else" | "its files" | "earlier files";
  /** Of the whole project as it stands. */
  project: Promise<ProjectCheck>;
  /** The experiments that were begun while its verdict was awaited. */
  earlyLab?: Promise<Lab>;
}

export const isHang = ({ limit }: LineResult): boolean => limit?.code === null;

async function patientVerdict({ session, options }: Inquiry, line: Line): Promise<Pick<Footing, "first" | "earlyLab">> {
  line.worker.limitTime(
    Math.min(session.limits.timeoutSeconds, Math.max(1, Math.round(options.budget.seconds * HANG_SHARE))),
  );
  const awaited = line.firstVerdict();
  if ((await new Budget(SUSPECT_SECONDS).within(awaited)) || session.jobs === 1) return { first: await awaited };

  let hasAnswered = false;
  const whileWaiting = new Budget(() => (hasAnswered ? 0 : options.budget.seconds));
  const beside = line.with({ worker: session.ownWorker(line.worker.compiler) });
  const earlyLab = openLab(session, { line: beside, first: NO_ANSWER }, whileWaiting);
  earlyLab.then((lab) => findTrigger(lab)).catch(() => {});
  const first = await awaited.finally(() => {
    hasAnswered = true;
  });
  if (isHang(first)) return { first, earlyLab };
  await beside.worker.close();
  return { first };
}

/** The line with nothing else checked. */
export async function firstFooting(
  inquiry: Inquiry,
  written: Line,
  check: () => Promise<ProjectCheck>,
): Promise<Footing> {
  const alone = written.alone();
  const cold = await patientVerdict(inquiry, alone);
  const { syntaxError, limit } = cold.first;
  if (syntaxError) throw new UserError(`${written.name}: there is a syntax error: ${describeFault(syntaxError)}.`);
  // The whole project would hang too.
  const project = isHang(cold.first) ? Promise.resolve(Object.assign(new ProjectCheck(), { stop: limit })) : check();
  project.catch(() => {});
  return { line: alone, ...cold, written, needs: "nothing else", project };
}

/** For a line that compiles alone: the line with more files checked, if it fails then. */
export async function widerFooting(inquiry: Inquiry, footing: Footing): Promise<Footing> {
  const { written, project } = footing;
  const isAll = written.files.length === 1 && written.withoutOthers().length === 0;
  // A slow line is not checked once more for what the check of the project will show.
  const isLeftToProject = footing.first.milliseconds > SUSPECT_SECONDS * 1000 && !written.hasHidingComment;
  const inItsFiles = isAll || isLeftToProject ? footing.first : await written.firstVerdict();
  if (inItsFiles.limit) return { ...footing, line: written, first: inItsFiles, needs: "its files" };
  const checked = await inquiry.options.budget.part(0.6).within(project);
  const later = checked && (await failingInProject(written, checked));
  return later ? { ...footing, line: later.line, first: later.verdict, needs: "earlier files" } : footing;
}

/** What a reader has to know to square the verdict with what `tsc` prints. `project` is absent while it is being checked. */
export async function howItShows(
  { written, first }: Footing,
  project: ProjectCheck | undefined,
): Promise<"plainly" | "hidden" | "lost" | "only alone" | "not known"> {
  if (isHang(first)) return "plainly";
  if (!project?.isDone || project.syntaxErrors.length > 0) return "not known";
  const { file, line } = first.limit ?? {};
  if (
    errorOn(written, project) ||
    project.diagnostics.some((error) => error.file === file && error.line === line && limitIn(error))
  )
    return "plainly";
  if (written.errorInStatement(first.diagnostics.filter(limitIn))?.isLost) return "lost";
  const isHidden =
    written.hasHidingComment &&
    !(await written.asWritten().firstVerdict()).limit &&
    (await written.firstVerdict()).limit;
  if (isHidden) return "hidden";
  // A circle is reported where the checker first comes upon it, which may be at another of its links.
  return first.limit?.outcome === "circular" ? "plainly" : "only alone";
}
