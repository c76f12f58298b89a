// The steps of an audit: find the projects, check each, look closer at the lines that fail, and make one report.

import type { Checker } from "../check/checker.js";
import type { Session } from "../engine/session.js";
import type { AuditReport, ChangeScope } from "../model/audit.js";
import type { Compiler } from "../model/compiler.js";
import { sumOf } from "../support/collections.js";
import { displayPath, portablePath } from "../support/paths.js";
import type { OtherCheck } from "./against.js";
import { checkAgainst, notesBesideVerdict } from "./against.js";
import { reasonToCheck } from "./changed.js";
import type { AuditOptions } from "./check-project.js";
import { checkProject } from "./check-project.js";
import type { Gap } from "./coverage.js";
import { describeGap } from "./coverage.js";
import { confirmCycles } from "./cycles.js";
import { Doubts } from "./doubts.js";
import type { Changes } from "./git-changes.js";
import { liftLimits } from "./lift.js";
import type { AuditedProject } from "./project-lines.js";
import { findLines, warningsOf } from "./project-lines.js";
import { reportOf } from "./report.js";
import type { ProjectSelection, SelectedProject } from "./select-projects.js";
import { selectProjects, unreadable } from "./select-projects.js";

export interface AuditRequest extends ProjectSelection, Omit<AuditOptions, "doubts"> {
  /** With `--changed`. */
  changes?: Changes;
  /** The compiler whose limit errors are not new. */
  against?: Compiler;
}

export interface Audited {
  /** It has every line that was seen, ranked and not yet folded. */
  report: AuditReport;
  gaps: Gap[];
  /** With `against`: that compiler, and its time for the same projects. */
  against?: Pick<AuditReport, "compiler" | "checkMilliseconds"> & { notes: string[] };
  projects: AuditedProject[];
}

/** Lifts the limits that were hit, and confirms the cycles that this suggests. Each takes about as long as the check did. */
async function lookCloser(checker: Checker, projects: AuditedProject[], request: AuditRequest): Promise<void> {
  const failing = projects.flatMap(({ failing }) => failing);
  const total = (time: (project: AuditedProject) => number): number => sumOf(projects.map(time));
  const milliseconds = Math.max(
    total(({ own }) => own.cost.milliseconds),
    total(({ copy }) => copy?.cost.milliseconds ?? 0),
  );
  await checker.release();
  await liftLimits(checker, failing, milliseconds / 1000, request);
  await confirmCycles(checker, failing, milliseconds / 1000, request);
}

/** If the session is aborted, gives what was seen until then. */
export async function auditProjects(session: Session, checker: Checker, request: AuditRequest): Promise<Audited> {
  const projects: AuditedProject[] = [];
  const gaps: Gap[] = [];
  const others: OtherCheck[] = [];
  let shardOf: AuditReport["shardOf"];
  const doubts = request.changes && new Doubts(request.changes);
  const changeScope: ChangeScope | undefined = request.changes && {
    commit: request.changes.commit,
    checked: [],
    skipped: [],
  };

  async function auditOne(selected: SelectedProject): Promise<void> {
    const { state } = selected;
    const name = portablePath(state.tsconfig, session.cwd);
    request.onProgress?.(`Reading ${displayPath(state.tsconfig)}`);
    const why = doubts && (await reasonToCheck(checker, selected, doubts));
    if (doubts && !why) {
      changeScope?.skipped.push(name);
      return;
    }
    const checked = await checkProject(checker, state, { ...request, doubts: why?.isForAllFiles ? undefined : doubts });
    projects.push(findLines(checked, request));
    if (!why) return;
    const wholeReason = why.isForAllFiles ? why.reason : checked.wholeReason;
    changeScope?.checked.push({ project: name, reason: why.reason, wholeReason });
  }

  try {
    const selection = await selectProjects(session, request);
    gaps.push(...selection.gaps);
    ({ shardOf } = selection);
    let lastCompiler: Compiler | undefined;
    for (const selected of selection.selected) {
      const { tsconfig, compiler } = selected.state;
      if (lastCompiler && lastCompiler.folder !== compiler.folder) await checker.release();
      lastCompiler = compiler;
      await auditOne(selected).catch((error: unknown) => gaps.push(unreadable(tsconfig, error, request)));
      session.options.signal?.throwIfAborted();
    }
    await lookCloser(checker, projects, request);
    for (const project of request.against ? projects : []) {
      const other = await checkAgainst(checker, project, request.against as Compiler, request);
      others.push(other);
      gaps.push(...other.gaps);
      if (other.warning) session.warnings.add(other.warning);
    }
  } catch (error) {
    if (!session.isAborted) throw error;
    session.warnings.add("The audit was interrupted, so this is not all of it.");
  }

  gaps.unshift(...projects.flatMap((project) => project.gaps));
  for (const warning of [...projects.flatMap(warningsOf), ...gaps.map(describeGap)]) session.warnings.add(warning);
  const report = { ...reportOf(projects, gaps, request, session.cwd), changes: changeScope, shardOf };
  if (session.isAborted) report.incomplete = true;
  const checkMilliseconds = Math.round(sumOf(others.map(({ result }) => result.cost.milliseconds)));
  return {
    report,
    gaps,
    projects,
    against: request.against && {
      compiler: request.against.version,
      checkMilliseconds,
      notes: notesBesideVerdict(others, report.compiler),
    },
  };
}
