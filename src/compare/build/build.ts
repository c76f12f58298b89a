// Builds the projects of one side with plain `tsc`, each once, and each after those whose output it reads.

import type { CheckResult } from "../../check/result.js";
import { emptyResult } from "../../check/result.js";
import type { ProjectState } from "../../check/state.js";
import { allSettled, getOrCreate } from "../../support/collections.js";
import type { Project } from "./project.js";
import type { Tree } from "./tree.js";

export interface BuiltProject {
  project: Project;
  /** With the working tree's paths, as the result has them. */
  state: ProjectState;
  result: CheckResult;
  /** How long `tsc` ran, which is 0 where the other side's result served. */
  seconds: number;
}

export interface BuildSteps {
  /** What `tsc` is run on. It is asked once the project's upstream is built. */
  stateOf(project: Project): Promise<ProjectState>;
  /** The result of the other side, where this one would give the same. */
  knownResult?(project: Project, state: ProjectState): Promise<CheckResult | undefined>;
  /** Runs `tsc`, once there is a core for it. */
  run(state: ProjectState): Promise<Pick<BuiltProject, "result" | "seconds">>;
}

export class Build {
  readonly tree: Tree;
  readonly #steps: BuildSteps;
  readonly #built = new Map<Project, Promise<BuiltProject>>();

  constructor(tree: Tree, steps: BuildSteps) {
    this.tree = tree;
    this.#steps = steps;
  }

  of(project: Project): Promise<BuiltProject> {
    return getOrCreate(this.#built, project, () => this.#build(project));
  }

  async #build(project: Project): Promise<BuiltProject> {
    await allSettled(project.upstream.map((each) => this.of(each)));
    const { tsconfig, compiler, kind, hasBrokenReferences } = project;
    if (hasBrokenReferences || kind === "solution") {
      const state: ProjectState = { tsconfig, compiler, method: "tsc" };
      if (!hasBrokenReferences) return { project, state, result: emptyResult(state), seconds: 0 };
      const { result, seconds } = await this.#steps.run({ ...state, scope: { kind: "references" } });
      return { project, state, result: { ...result, scope: undefined }, seconds };
    }
    const state = await this.#steps.stateOf(project);
    const known = await this.#steps.knownResult?.(project, state);
    return { project, state, ...(known ? { result: known, seconds: 0 } : await this.#steps.run(state)) };
  }
}
