// What a change does to the whole project, on the user's own compiler.

import path from "node:path";
import type { Session } from "../engine/session.js";
import type { ProjectCheck } from "../engine/workers/project-check.js";
import { runTsc } from "../engine/workers/tsc.js";
import type { Saving } from "../model/explanation.js";
import { limitIn } from "../model/limits.js";
import type { PlacedDiagnostic } from "../model/program.js";
import { newDiagnostics } from "../model/program.js";
import { getOrCreate } from "../support/collections.js";
import type { Experiment } from "./lab.js";
import type { FileEdit, Line } from "./line.js";
import { checkProject, countProject, errorOn } from "./whole-project.js";

export interface Effect {
  /** Of the project's limit errors. */
  clears: { errors: number; of: number };
  /** The errors that it brings, those about the options too. */
  newErrors: PlacedDiagnostic[];
  /** The project's check did not end before the change, so those errors may have been there already. */
  wasUnchecked: boolean;
  /** The line still has its error, or there are more limit errors than before. */
  isWorse: boolean;
  saves?: Saving;
  milliseconds: { before: number; after: number };
}

const ordinaryErrors = ({ diagnostics, syntaxErrors }: ProjectCheck): PlacedDiagnostic[] =>
  [...syntaxErrors, ...diagnostics].filter((error) => !limitIn(error));

const limitErrorCount = ({ diagnostics, stop }: ProjectCheck): number =>
  diagnostics.filter(limitIn).length + Number(Boolean(stop));

export class Effects {
  readonly #session: Session;
  readonly #line: Line;
  readonly #before: Promise<ProjectCheck>;
  readonly #effects = new Map<string, Promise<Effect>>();
  #countBefore: Promise<number | null> | undefined;

  constructor(session: Session, line: Line, before: Promise<ProjectCheck>) {
    this.#session = session;
    this.#line = line;
    this.#before = before;
  }

  /** `on` is the line on another compiler, where that is the change. */
  of(experiment: Experiment, isCounted: boolean, on?: Line): Promise<Effect> {
    const key = JSON.stringify([experiment.edits, experiment.setUp, on?.worker.compiler.folder]);
    return getOrCreate(this.#effects, key, () => this.#measure(experiment, isCounted, on ?? this.#line));
  }

  async #measure({ edits, setUp }: Experiment, isCounted: boolean, on: Line): Promise<Effect> {
    const line = setUp ? on.under(setUp) : on;
    const after = await checkProject(this.#session, line, edits);
    const before = await this.#before;
    const [was, is] = [limitErrorCount(before), limitErrorCount(after)];
    const newErrors = [
      ...(await this.#refusals(line)),
      ...newDiagnostics(ordinaryErrors(before), ordinaryErrors(after)),
    ];
    const isStill =
      edits.length === 0
        ? errorOn(line, after) !== undefined
        : was > 0 && is === was && errorOn(this.#line, before) !== undefined;
    return {
      clears: { errors: was - is, of: was },
      newErrors,
      wasUnchecked: before.stop !== undefined,
      // With a syntax error, as in a release that is too new for the compiler, no type was checked.
      isWorse: is > was || isStill || after.syntaxErrors.length > before.syntaxErrors.length,
      saves: isCounted ? await this.#saving(line, edits, before, after) : undefined,
      milliseconds: { before: before.milliseconds, after: after.milliseconds },
    };
  }

  /** What the compiler has against the tsconfig, and the user's own has not. */
  async #refusals(line: Line): Promise<PlacedDiagnostic[]> {
    const own = this.#line;
    const { tsconfig, program } = line.job;
    if (line.worker.compiler.folder !== own.worker.compiler.folder) {
      // The line is checked with options that were fitted to that compiler. Only plain tsc reads the real ones.
      const options = {
        cwd: path.dirname(tsconfig),
        limits: this.#session.limits,
        signal: this.#session.options.signal,
      };
      const { diagnostics } = await runTsc(line.worker.compiler, ["-p", tsconfig, "--listFilesOnly"], options);
      return diagnostics.filter(({ file }) => !file || file.endsWith(".json"));
    }
    if (JSON.stringify(program.compilerOptions) === JSON.stringify(own.job.program.compilerOptions)) return [];
    const [before, after] = [
      await own.worker.ask("refusals", own.job.program),
      await own.worker.ask("refusals", program),
    ];
    return newDiagnostics(before, after).map((refusal) => ({ ...refusal, file: undefined, line: 1, column: 1 }));
  }

  async #saving(line: Line, edits: FileEdit[], before: ProjectCheck, after: ProjectCheck): Promise<Saving | undefined> {
    this.#countBefore ??= countProject(this.#session, this.#line, [], before);
    const [was, is] = await Promise.all([this.#countBefore, countProject(this.#session, line, edits, after)]);
    return was === null || is === null ? undefined : { before: was, after: is };
  }
}
