// The steps that `compare --ts` adds to a comparison in which nothing but the compiler changes.

import type { Checker } from "../../check/checker.js";
import type { FileTexts } from "../../check/state.js";
import type { Compiler } from "../../engine/compilers/installed.js";
import type { Session } from "../../engine/session.js";
import { NoAnswerError } from "../../engine/workers/process.js";
import type { Cause, UpgradePatch } from "../../model/comparison.js";
import { getOrCreate } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import { EditedConfigChecker } from "../build/tree.js";
import type { CheckContext, ComparedProject, Project } from "../projects.js";
import { compareProject } from "../projects.js";
import { distinctErrors, reportedError } from "../report.js";
import { causesOfErrors } from "./causes.js";
import type { ProvedPatch } from "./patch.js";
import { makePatch } from "./patch.js";
import type { ProjectUpgrade, UpgradeContext } from "./project-upgrade.js";
import { replaceRefusedOptions } from "./refused-options.js";
import { compilerOfRelease } from "./releases-between.js";

export class CompilerUpgrade {
  readonly #checker: EditedConfigChecker;
  readonly #context: UpgradeContext;
  readonly #warnings: Set<string>;
  readonly #projects: ProjectUpgrade[] = [];

  /** The caller must call `close` in the end. */
  constructor(session: Session, checker: Checker, onProgress: (text: string) => void) {
    const compilers = new Map<string, Promise<Compiler | undefined>>();
    this.#checker = new EditedConfigChecker(checker, session);
    this.#warnings = session.warnings;
    this.#context = {
      checker: this.#checker,
      compilerOf: (release) => getOrCreate(compilers, release, () => compilerOfRelease(session, release)),
      onProgress,
    };
  }

  /** A compiler that refuses an option checks no types, so the project is compared with those options replaced. */
  async compareProject(project: Project, context: CheckContext): Promise<ComparedProject> {
    const checker = this.#checker;
    const accepted = await replaceRefusedOptions(checker, project.before, project.after);
    const compared = await compareProject({ ...project, after: accepted.state }, { ...context, checker });
    const { before, after, verdict } = compared;
    this.#projects.push({
      before: { ...project.before, method: before.state.method },
      beforeResult: before.result,
      accepted: { ...accepted, state: { ...accepted.state, method: after.state.method } },
      newErrors: verdict.newErrors,
    });
    const refusedOptions = [...accepted.refusedOptions, ...verdict.refusedOptions];
    return { ...compared, verdict: { ...verdict, refusedOptions } };
  }

  /** Adds each cause once it is proved, so that a search which runs out of time leaves what it found. */
  async findCauses(causes: Cause[], signal: AbortSignal): Promise<void> {
    for (const project of this.#projects) {
      for await (const group of causesOfErrors({ ...this.#context, signal }, project))
        causes.push({ ...group, errors: group.errors.map(reportedError) });
    }
  }

  /** `save` is given the new text of each file, if there is any. The verdict stands where no patch can be made. */
  async patch(save: (files: FileTexts) => Partial<UpgradePatch>): Promise<UpgradePatch | undefined> {
    let made: ProvedPatch;
    try {
      made = await makePatch(this.#context, this.#projects);
    } catch (error) {
      if (!(error instanceof UserError || error instanceof NoAnswerError)) throw error;
      this.#warnings.add(`No patch was saved: ${error.message}`);
      return undefined;
    }
    const { files, edits, errorsLeft, sameOutput, byHand } = made;
    const reported = distinctErrors(errorsLeft.map(reportedError));
    return {
      ...(edits.length > 0 ? save(files) : {}),
      edits: edits.map((edit) => ({ ...edit, file: displayPath(edit.file) })),
      errorsLeft: reported.map((error) => ({ ...error, file: error.file && displayPath(error.file) })),
      sameOutputFiles: sameOutput?.length,
      byHand,
    };
  }

  close(): Promise<void> {
    return this.#checker.close();
  }
}
