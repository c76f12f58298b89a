// The one way to have a project checked. `engine/checker.ts` does it with real compilers, and unit tests have a fake.

import type { Compiler } from "../model/compiler.js";
import type { Place } from "../model/program.js";
import type { Questions } from "./project-protocol.js";
import type { Answer } from "./protocol.js";
import type { CheckResult } from "./result.js";
import type { ProjectState } from "./state.js";
import type { Tsconfig } from "./tsconfig.js";

export interface AskOptions {
  /** Stops the work, and the compiler's process with it. The call then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** For one file or one question. The default is the command's `--timeout`. */
  timeoutSeconds?: number;
}

export interface CheckOptions extends AskOptions {
  /** For a check that is timed: do it even if its result is known, in the warm process or in a new one. */
  again?: "warm" | "new-process";
  /** Where the check is stopped, give what it saw until then, with the ending `cancelled`. */
  keepsPartial?: boolean;
  onFile?(file: string, done: number, total: number): void;
  /** Told of each line that is read once more by itself, after a check with gauges. */
  onLine?(place: Place): void;
}

/** A state's project, as its compiler is given it. */
export interface LoadedProject {
  /** The version that does the work, which with gauges may be a stand-in. */
  version: string;
  compilerOptions: Record<string, unknown>;
  rootFiles: string[];
  /** The tsconfig as it was read, before any option was replaced. */
  config: Tsconfig;
  /** Says which options had to change for this compiler. */
  warning?: string;
}

export type Question = keyof Questions;
export type ArgumentsOf<Name extends Question> =
  Parameters<Questions[Name]> extends [unknown, ...infer Rest] ? Rest : never;

export interface Checker {
  /** A hang or a crash is a result. Rejects with a `UserError` where the tsconfig or the compiler cannot be used. */
  check(state: ProjectState, options?: CheckOptions): Promise<CheckResult>;
  /** Asks about the state's source or types. Rejects with a `NoAnswerError` where the compiler gives none. */
  ask<Name extends Question>(
    state: ProjectState,
    question: Name,
    args: ArgumentsOf<Name>,
    options?: AskOptions,
  ): Promise<Answer<Name>>;
  load(state: ProjectState): Promise<LoadedProject>;
  /** The tsconfig with its components, as the state's compiler reads it. No option is tried out or replaced. */
  configOf(state: ProjectState): Promise<Tsconfig>;
  /** Starts the process that a state will need, ahead of its work. */
  warmUp(state: ProjectState): void;
  /** Frees the memory of the processes that are idle: those of one compiler, without its copy, or all. */
  release(compiler?: Compiler): Promise<void>;
}
