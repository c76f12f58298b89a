// What a change to a line does to the whole project, on the user's own compiler.

import type { Checker } from "../check/checker.js";
import type { BeforeAndAfter } from "../check/compare-results.js";
import { compareResults } from "../check/compare-results.js";
import type { CheckResult } from "../check/result.js";
import { isFinished } from "../check/result.js";
import type { ProjectState } from "../check/state.js";
import { usesSeveralCheckers } from "../model/compiler.js";
import type { Saving } from "../model/explanation.js";
import { limitIn } from "../model/limits.js";
import type { PlacedDiagnostic } from "../model/program.js";
import type { FileEdit } from "../source/edits.js";
import type { Budget } from "../support/budget.js";
import { getOrCreate } from "../support/collections.js";
import type { Experiment } from "./check-line.js";
import type { Line } from "./line.js";
import { errorOn } from "./line-result.js";

export interface Effect {
  /** Of the project's limit errors. */
  clears: { errors: number; of: number };
  /** The errors that it brings, those about the options too. */
  newErrors: PlacedDiagnostic[];
  /** The project's check did not end before the change, so those errors may have been there already. */
  wasUnchecked: boolean;
  /** The line still has its error, there are more limit errors than before, or the check no longer ends. */
  isWorse: boolean;
  saves?: Saving;
  milliseconds: BeforeAndAfter;
}

interface Settings {
  /** That of the whole explanation. A check outlives the step that asks for it, since a later one would need it again. */
  budget: Budget;
  /** A saving is judged by time. */
  isTimed?: boolean;
}

/** A hang counts as one. */
const limitErrorCount = (result: CheckResult): number =>
  result.diagnostics.filter(limitIn).length + Number(!isFinished(result));

export class ProjectEffects {
  readonly #checker: Checker;
  readonly #line: Line;
  readonly #settings: Settings;
  readonly #effects = new Map<string, Promise<Effect>>();
  #before: Promise<CheckResult> | undefined;
  /** What the user's `tsc` gives on the project as it stands. */
  readonly asItStands: Promise<CheckResult>;

  constructor(checker: Checker, line: Line, asItStands: Promise<CheckResult>, settings: Settings) {
    this.#checker = checker;
    this.#line = line;
    this.#settings = settings;
    this.asItStands = asItStands;
  }

  /** `on` is the line on another compiler, where that is the change. */
  of(experiment: Experiment, isCounted: boolean, on: Line = this.#line): Promise<Effect> {
    const key = JSON.stringify([experiment.edits, experiment.setUp, on.compiler.folder, isCounted]);
    const line = experiment.setUp ? on.under(experiment.setUp) : on;
    return getOrCreate(this.#effects, key, () => this.#measure(line, experiment.edits, isCounted));
  }

  /** Where times are compared, each check starts a new process. Otherwise a warm one is quicker. */
  #check(state: ProjectState): Promise<CheckResult> {
    const { budget, isTimed } = this.#settings;
    return this.#checker.check(state, { again: isTimed ? "new-process" : undefined, signal: budget.signal });
  }

  /** A change can be checked only through the API, so the project as it stands has to be too. */
  async #checkBefore(): Promise<CheckResult> {
    const shown = await this.asItStands;
    const isSameCheck = !usesSeveralCheckers(this.#line.compiler) || !isFinished(shown);
    return isSameCheck ? { ...shown, method: "api" } : this.#check(this.#line.state);
  }

  async #measure(line: Line, edits: FileEdit[], isCounted: boolean): Promise<Effect> {
    this.#before ??= this.#checkBefore();
    const state = line.projectWith(edits);
    const [before, after] = await Promise.all([this.#before, this.#check(state)]);
    const removed = Object.keys(state.packages ?? {});
    const { newErrors, goneErrors, milliseconds } = compareResults(before, after, { edits, removed });
    const endedHang = !isFinished(before) && isFinished(after);
    // With a syntax error, as in a release that is too new for the compiler, no type was checked.
    const hasNewSyntaxError = after.syntaxErrors.some((error) => newErrors.includes(error));
    return {
      clears: { errors: goneErrors.filter(limitIn).length + Number(endedHang), of: limitErrorCount(before) },
      newErrors: [...(await this.#newOptionErrors(line)), ...newErrors],
      wasUnchecked: !isFinished(before),
      isWorse:
        hasNewSyntaxError ||
        limitErrorCount(after) > limitErrorCount(before) ||
        errorOn(line, after, edits) !== undefined,
      saves: isCounted && isFinished(before) && isFinished(after) ? await this.#saving(state) : undefined,
      milliseconds,
    };
  }

  /** What the compiler has against the tsconfig, and the user's own has not. */
  async #newOptionErrors({ state }: Line): Promise<PlacedDiagnostic[]> {
    const own = this.#line.state;
    const check = (of: ProjectState): Promise<CheckResult> =>
      this.#checker.check({ ...of, scope: { kind: "options" } }, { signal: this.#settings.budget.signal });
    // The line is checked with options that were fitted to that compiler. Only plain tsc reads the real ones.
    if (state.compiler.folder !== own.compiler.folder) return (await check({ ...state, method: "tsc" })).optionErrors;
    if (!state.options) return [];
    return compareResults(await check(own), await check(state)).newErrors;
  }

  async #saving(changed: ProjectState): Promise<Saving | undefined> {
    const count = (state: ProjectState): Promise<CheckResult> =>
      this.#checker.check({ ...state, counts: true }, { signal: this.#settings.budget.signal });
    const [before, after] = await Promise.all([count(this.#line.state), count(changed)]);
    return compareResults(before, after).instantiations;
  }
}
