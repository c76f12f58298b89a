// Turns a state into what a compiler's process is given. Each tsconfig is read once for each compiler.

import path from "node:path";
import type { ProjectState } from "../../check/state.js";
import { isPartial } from "../../check/state.js";
import type { Tsconfig } from "../../check/tsconfig.js";
import { emptyConfig } from "../../check/tsconfig.js";
import type { Compiler } from "../../model/compiler.js";
import type { ProgramInput } from "../../model/program.js";
import { getOrCreate } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import { withComponents } from "../components/attach.js";
import type { ProgramSettings } from "../projects/projects.js";
import type { Session } from "../session.js";
import { NoAnswerError } from "../workers/process.js";
import type { Purpose } from "../workers/project-workers.js";
import type { Worker } from "../workers/worker.js";

export interface LoadedProgram {
  /** The state's own, or its copy with gauges. */
  compiler: Compiler;
  /** With its components. */
  config: Tsconfig;
  settings: ProgramSettings;
  /** Says which options had to change for this compiler. */
  warning?: string;
}

export const purposeOf = (state: ProjectState): Purpose => (isPartial(state) ? "experiments" : "projects");

export function programOf(
  { files = {}, options, packages, inMemory, rootFiles }: ProjectState,
  { settings }: LoadedProgram,
): ProgramInput {
  return {
    ...settings,
    rootFiles: rootFiles ?? settings.rootFiles,
    compilerOptions: { ...(inMemory ?? settings).compilerOptions, ...options },
    virtualFiles: files,
    mounts: packages,
  };
}

export class ProgramLoader {
  readonly #session: Session;
  readonly #programs = new Map<string, Promise<LoadedProgram>>();
  /** By tsconfig. They are the same whichever compiler reads it, and take long to convert. */
  readonly #withComponents = new Map<string, Promise<Tsconfig>>();

  constructor(session: Session) {
    this.#session = session;
  }

  load(state: ProjectState): Promise<LoadedProgram> {
    const key = JSON.stringify([state.tsconfig, state.compiler.folder, state.gauges !== undefined]);
    return getOrCreate(this.#programs, key, () => this.#load(state));
  }

  /** As the state's own compiler reads it, with no option replaced. */
  async configOf(state: ProjectState): Promise<Tsconfig> {
    const session = this.#session;
    const config = await this.#onWorker(state, state.compiler, (worker) =>
      session.projects.read(state.tsconfig, worker),
    );
    const first = await getOrCreate(this.#withComponents, config.file, () => withComponents(session, config));
    const { components, unchecked } = first;
    return { ...config, components, unchecked, files: components ? first.files : config.files };
  }

  async #load(state: ProjectState): Promise<LoadedProgram> {
    const session = this.#session;
    const compiler = state.gauges ? await session.copyWithGauges(state.compiler) : state.compiler;
    if (state.inMemory) {
      const settings = {
        configFolder: path.posix.dirname(state.tsconfig),
        rootFiles: [],
        references: [],
        generation: 0,
      };
      return { compiler, config: emptyConfig(state.tsconfig), settings: { ...settings, ...state.inMemory } };
    }
    const config = await this.configOf(state);
    try {
      const { settings, warning } = await this.#onWorker(state, compiler, (worker) =>
        session.projects.whole(config, worker),
      );
      return { compiler, config, settings, warning };
    } catch (error) {
      throw error instanceof NoAnswerError ? new UserError(`${displayPath(config.file)}: ${error.message}`) : error;
    }
  }

  /** On the worker that will do the check, so that no further process has to start. */
  #onWorker<Value>(state: ProjectState, compiler: Compiler, work: (worker: Worker) => Promise<Value>): Promise<Value> {
    return this.#session.workers.use(compiler, purposeOf(state), work);
  }
}
