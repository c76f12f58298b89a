// The steps that a change of compiler adds to a comparison. Both compilers are tried on the sources of the "after" side.

import path from "node:path";
import type { Checker } from "../../check/checker.js";
import { compareResults } from "../../check/compare-results.js";
import type { AcceptedOptions, ConfigChecker } from "../../check/refused-options.js";
import { replaceRefusedOptions } from "../../check/refused-options.js";
import type { FileTexts, ProjectState } from "../../check/state.js";
import type { Session } from "../../engine/session.js";
import { NoAnswerError } from "../../engine/workers/process.js";
import type { ComparisonCause, UpgradePatch } from "../../model/comparison.js";
import type { Compiler } from "../../model/compiler.js";
import { getOrCreate, unique } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import type { BuiltProject } from "../build/build.js";
import type { ComparedProject } from "../projects.js";
import { distinctErrors, reportedError } from "../report.js";
import type { SetUp } from "../set-up.js";
import type { Sides } from "../sides.js";
import { causesOfErrors } from "./causes.js";
import { tsconfigsExtending } from "./config-chain.js";
import type { ProvedPatch } from "./patch.js";
import { makePatch } from "./patch.js";
import type { ProjectUpgrade, UpgradeContext } from "./project-upgrade.js";
import { compilerOfRelease } from "./releases-between.js";
import type { ScriptRefusal } from "./script-options.js";
import { refusalsInScripts } from "./script-options.js";

/** An experiment must not write over what the build has made. */
const forExperiments = (state: ProjectState): ProjectState => ({
  ...state,
  counts: undefined,
  output: state.output && "aside",
});

export class CompilerUpgrade {
  readonly #session: Session;
  readonly #context: UpgradeContext;
  readonly #accepted = new Map<ProjectState, AcceptedOptions>();
  readonly #projects: ProjectUpgrade[] = [];
  readonly #inScripts: ScriptRefusal[] = [];

  constructor(session: Session, checker: Checker, sides: Sides, onProgress: (text: string) => void) {
    const compilers = new Map<string, Promise<Compiler | undefined>>();
    const onAfterSide: ConfigChecker = {
      check: (state, options) => sides.checkAfter(state, options),
      async configOf(state) {
        const { components, ...config } = await checker.configOf(sides.after.stateForApi(state));
        return sides.after.withOriginalPaths(config);
      },
    };
    this.#session = session;
    this.#context = {
      checker: onAfterSide,
      compilerOf: (release) => getOrCreate(compilers, release, () => compilerOfRelease(session, release)),
      onProgress,
    };
  }

  /** A compiler that refuses an option checks no types, so a project is built with those options replaced. */
  readonly withAcceptedOptions = async (before: ProjectState, after: ProjectState): Promise<ProjectState> => {
    const accepted = await replaceRefusedOptions(this.#context.checker, before, after);
    this.#accepted.set(accepted.state, accepted);
    return accepted.state;
  };

  /** Adds to a verdict what the new compiler refuses in the tsconfig, and in the flags of scripts. */
  async withRefusals(compared: ComparedProject): Promise<ComparedProject> {
    const { before, after, verdict } = compared;
    if (before.result.compiler === after.result.compiler || after.project.kind !== "sources") return compared;
    const accepted = this.#accepted.get(after.state);
    const old = { ...after.state, compiler: before.project.compiler, options: undefined };
    if (accepted) this.#add(old, before, accepted, verdict.newErrors);
    const inScripts = await refusalsInScripts(this.#context.checker, old, after.state, this.#session.cwd);
    const isOwn = ({ option }: ScriptRefusal): boolean =>
      verdict.refusedOptions.every(({ message }) => !message.includes(`'${option}`));
    this.#inScripts.push(...inScripts);
    const refusedOptions = [...(accepted?.refusedOptions ?? []), ...verdict.refusedOptions, ...inScripts.filter(isOwn)];
    return { ...compared, verdict: { ...verdict, refusedOptions } };
  }

  #add(
    old: ProjectState,
    { result }: Pick<BuiltProject, "result">,
    accepted: AcceptedOptions,
    newErrors: ProjectUpgrade["newErrors"],
  ): ProjectUpgrade {
    const state = forExperiments(accepted.state);
    const project = { before: forExperiments(old), beforeResult: result, accepted: { ...accepted, state }, newErrors };
    this.#projects.push(project);
    return project;
  }

  /** For a project whose two checks were not of the same sources, or that was not compared at all. */
  async addProject(state: ProjectState, oldCompiler: Compiler, signal?: AbortSignal): Promise<ProjectUpgrade> {
    const { checker } = this.#context;
    const [old, current] = [{ ...state, compiler: oldCompiler }, state].map(forExperiments) as [
      ProjectState,
      ProjectState,
    ];
    const accepted = await replaceRefusedOptions(checker, old, current, { signal });
    const result = await checker.check(old, { signal });
    const { newErrors } = compareResults(result, await checker.check(accepted.state, { signal }));
    return this.#add(old, { result }, accepted, newErrors);
  }

  /** Adds each cause once it is proved, so that a search which runs out of time leaves what it found. */
  async findCauses(causes: ComparisonCause[], signal: AbortSignal): Promise<void> {
    for (const project of this.#projects) {
      for await (const group of causesOfErrors({ ...this.#context, signal }, project))
        causes.push({ ...group, errors: group.errors.map(reportedError) });
    }
  }

  /** A tsconfig that was not compared, such as that of the tests, gets every edit of one that it extends. */
  async #projectsExtending(edited: string[], { graphs, builds, sides }: SetUp): Promise<ProjectUpgrade[]> {
    const [first] = this.#projects as [ProjectUpgrade];
    const known = new Set<string>();
    for (const { before } of this.#projects)
      for (const file of (await this.#context.checker.configOf(before)).configFiles) known.add(file);
    const root = (await sides.writable()).copy?.originalRoot ?? path.dirname(first.before.tsconfig);

    const added: ProjectUpgrade[] = [];
    for (const tsconfig of await tsconfigsExtending(edited, root)) {
      if (known.has(tsconfig)) continue;
      const project = (await graphs.after.add([tsconfig])).at(-1);
      if (project?.kind !== "sources") continue;
      for (const upstream of project.upstream) await builds.after.of(upstream);
      const state: ProjectState = {
        tsconfig,
        compiler: project.compiler,
        method: "tsc",
        output: project.emits ? "aside" : undefined,
      };
      added.push(await this.addProject(state, first.before.compiler));
    }
    return added;
  }

  /** `save` is given the new text of each file, if there is any. The verdict stands where no patch can be made. */
  async patch(setUp: SetUp, save: (files: FileTexts) => Partial<UpgradePatch>): Promise<UpgradePatch | undefined> {
    let made: ProvedPatch;
    try {
      made = await makePatch(this.#context, [...this.#projects], (edited) => this.#projectsExtending(edited, setUp));
    } catch (error) {
      if (!(error instanceof UserError || error instanceof NoAnswerError)) throw error;
      this.#session.warnings.add(`No patch was saved: ${error.message}`);
      return undefined;
    }
    const { files, edits, errorsLeft, sameOutput, byHand } = made;
    const reported = distinctErrors(errorsLeft.map(reportedError));
    const ofScripts = this.#inScripts.map(
      ({ file = "", script, option }) => `Change --${option} in the script ${script} of ${displayPath(file)}.`,
    );
    return {
      ...(edits.length > 0 ? save(files) : {}),
      edits: edits.map((edit) => ({ ...edit, file: displayPath(edit.file) })),
      errorsLeft: reported.map((error) => ({ ...error, file: error.file && displayPath(error.file) })),
      sameOutputFiles: sameOutput?.length,
      byHand: [...unique(ofScripts), ...byHand],
    };
  }
}
