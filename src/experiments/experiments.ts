// The experiments on one line: which compiler tries them, what counts as a cure, and how long there is.

import type { ArgumentsOf, AskOptions, Question } from "../check/checker.js";
import type { Answer } from "../check/protocol.js";
import { isFinished } from "../check/result.js";
import type { ProjectState } from "../check/state.js";
import { NoAnswerError } from "../engine/workers/process.js";
import { limitIn } from "../model/limits.js";
import { QUICK_STEPS } from "../model/readings.js";
import type { FileEdit } from "../source/edits.js";
import type { TypeQuestion } from "../source/questions.js";
import type { WrittenType } from "../source/spelling.js";
import type { Budget } from "../support/budget.js";
import { OutOfTime } from "../support/budget.js";
import { unlessCompilerError } from "../support/errors.js";
import type { CheckedLine, Experiment } from "./check-line.js";
import { tryChange } from "./check-line.js";
import type { Line, SetUp } from "./line.js";
import type { LineResult } from "./line-result.js";
import { compiles, isHang, passes } from "./line-result.js";

/** The most that a line may cost for a change to count as a cure. */
export type Ceiling = { instantiations: number } | { steps: number } | { milliseconds: number };

interface Settings {
  /** On the user's compiler, which has the last word. */
  own: CheckedLine;
  /** Where changes are tried first: the same, or a quicker compiler that fails alike. */
  search: CheckedLine;
  ceiling?: Ceiling;
  /** With a ceiling: the steps that the line takes as it stands. */
  steps?: number;
  /** For a hang, or an error that is slow to come: a copy with gauges, which fails too and stops early, tries first. */
  stopsEarly?: boolean;
  /** Other code, to which a change must not merely move the error. */
  watched?: CheckedLine;
  budget: Budget;
}

/** A quick search saves at least half of the time of each failed experiment from this many times its steps. */
const LONG_TIMES = 4;
/** Of the time that a step has left, so that one type which is slow to print leaves time for others. */
const PRINTING_SHARE = 1 / 3;
/** Where the budget is in checks. A type that takes longer to print is too long for a patch. */
const PRINTING_SECONDS = 20;
/** A release that does this many times the work of a mended line is still a fix, and there are few to try. */
const SLOW_RELEASE_TIMES = 10;

export class Experiments {
  readonly #settings: Settings;
  readonly #tried: Set<string>;

  constructor(settings: Settings, tried: Set<string> = new Set()) {
    this.#settings = settings;
    this.#tried = tried;
  }

  get own(): CheckedLine {
    return this.#settings.own;
  }

  get line(): Line {
    return this.own.line;
  }

  get first(): LineResult {
    return this.own.first;
  }

  get search(): CheckedLine {
    return this.#settings.search;
  }

  get ceiling(): Ceiling | undefined {
    return this.#settings.ceiling;
  }

  /** How many different changes have been tried. */
  get count(): number {
    return this.#tried.size;
  }

  /** What a check needs so that it ends with these experiments. */
  get limits(): AskOptions {
    return { signal: this.#settings.budget.signal, timeoutSeconds: this.own.timeoutSeconds };
  }

  /** A copy with gauges is known to stop on this line by its counts, so a question to it needs no clock. */
  get stopsEarly(): boolean {
    return this.#settings.stopsEarly ?? false;
  }

  /** An error is sought on another compiler than the user's. */
  get searchesElsewhere(): boolean {
    return this.search.line !== this.line && !this.ceiling;
  }

  with(changes: Partial<Settings>): Experiments {
    return new Experiments({ ...this.#settings, ...changes }, this.#tried);
  }

  onOwnCompiler(): Experiments {
    return this.searchesElsewhere ? this.with({ search: this.own }) : this;
  }

  /** Whether each change that does not help takes seconds, so that only a few can be tried. */
  get areSlow(): boolean {
    return (this.#settings.steps ?? 0) > QUICK_STEPS;
  }

  /** For a line that takes long: the experiments that look only for a change which leaves next to nothing, and so are quick. */
  quick(): Experiments | undefined {
    const { ceiling, steps = 0 } = this.#settings;
    const isLong = ceiling && steps > LONG_TIMES * QUICK_STEPS;
    return isLong ? this.with({ ceiling: { steps: QUICK_STEPS } }) : undefined;
  }

  /** Ends the search that calls it, once its time is up. */
  requireTime(): void {
    if (this.#settings.budget.isSpent) throw new OutOfTime();
  }

  #tryOn(checked: CheckedLine, { edits, setUp }: Experiment): Promise<LineResult> {
    this.requireTime();
    return tryChange(checked, { edits, setUp }, { signal: this.#settings.budget.signal });
  }

  /** Whether the statement still meets a limit on the copy, or does more than a mended line would. */
  async #isStoppedOnCopy({ edits, setUp }: Experiment): Promise<boolean> {
    const { checker, line } = this.own;
    const steps = setUp?.packages ? SLOW_RELEASE_TIMES * QUICK_STEPS : QUICK_STEPS;
    const statement = (setUp ? line.under(setUp) : line).onlyStatement({ steps });
    this.requireTime();
    const result = await checker
      .check(statement.stateWith(edits), { signal: this.#settings.budget.signal })
      .catch(unlessCompilerError);
    return !result || !isFinished(result);
  }

  /** A clock cannot tell a hopeless change from a busy machine, so the counts have the last word. */
  async #tryForError(checked: CheckedLine, experiment: Experiment): Promise<LineResult> {
    // Only a busy machine can hold up a change that the counts allow, so it gets all of `--timeout`.
    const patient = { ...checked, timeoutSeconds: undefined };
    if (this.#settings.stopsEarly)
      return (await this.#isStoppedOnCopy(experiment)) ? this.first : this.#tryOn(patient, experiment);
    const result = await this.#tryOn(checked, experiment);
    const mayBeBusy = result.ending.kind === "timeout" && !isHang(this.first) && checked.timeoutSeconds !== undefined;
    return mayBeBusy && !(await this.#isStoppedOnCopy(experiment)) ? this.#tryOn(patient, experiment) : result;
  }

  async #tryForCost(ceiling: Ceiling, experiment: Experiment): Promise<LineResult> {
    const { search, steps } = this.#settings;
    if ("milliseconds" in ceiling) {
      const result = await this.#tryOn(search, experiment);
      return { ...result, isExpensive: result.milliseconds > ceiling.milliseconds };
    }
    // Fewer instantiations are no saving if there are more comparisons for it.
    return this.#tryOn({ ...search, line: search.line.onlyStatement({ steps, ...ceiling }) }, experiment);
  }

  /** Another compiler may not take the same set-up, so a change to it is tried on the user's own. */
  async result(edits: FileEdit[], setUp?: SetUp): Promise<LineResult> {
    const key = JSON.stringify([edits.map(({ file, start, end, text }) => [file, start, end, text]), setUp]);
    const result = await this.#resultOf({ edits, setUp });
    // The checker remembers its results, so a change that is asked for again is no further check.
    if (!this.#tried.has(key)) this.#settings.budget.countCheck();
    this.#tried.add(key);
    return result;
  }

  async #resultOf(experiment: Experiment): Promise<LineResult> {
    const { ceiling, watched } = this.#settings;
    if (ceiling) return this.#tryForCost(ceiling, experiment);

    const result = await this.#tryForError(experiment.setUp ? this.own : this.search, experiment);
    if (!watched || !compiles(result)) return result;
    const { limit, newLimit } = await this.#tryOn(watched, experiment);
    return { ...result, limit: limit ?? (newLimit && limitIn(newLimit)) };
  }

  async passes(edits: FileEdit[], setUp?: SetUp): Promise<boolean> {
    return passes(await this.result(edits, setUp));
  }

  /** The result on the user's own compiler. */
  confirm(experiment: Experiment): Promise<LineResult> {
    return this.#tryOn(this.own, experiment);
  }

  /** Asks about the line's program as it stands, or about another state of it. */
  ask<Name extends Question>(
    question: Name,
    args: ArgumentsOf<Name>,
    state: ProjectState = this.line.inWholeProgram().stateWith(),
  ): Promise<Answer<Name>> {
    this.requireTime();
    return this.own.checker.ask(state, question, args, this.limits);
  }

  /** No answer for any, where the checker crashes, or is silent about a line that hangs or is slow. */
  async askTypes(edits: FileEdit[], questions: TypeQuestion[]): Promise<WrittenType[][]> {
    this.requireTime();
    if (questions.length === 0) return [];
    const { budget } = this.#settings;
    const { checker, line, timeoutSeconds: usual } = this.search;
    const asked = questions.map(({ asks, member, writtenAt, file, start, end }) => ({
      asks,
      member,
      writtenAt,
      file,
      start,
      end,
    }));
    // A check that ends in an error does end, but printing its type may take many times as long.
    const isWorthWaiting = Boolean(this.first.limit?.code);
    const hasClock = Number.isFinite(budget.seconds);
    const printing = hasClock ? Math.ceil(budget.secondsLeft * PRINTING_SHARE) : PRINTING_SECONDS;
    const timeoutSeconds = isWorthWaiting ? Math.max(usual ?? 0, printing) : usual;
    try {
      return await checker.ask(line.stateWith(edits), "askTypes", [asked], { timeoutSeconds, signal: budget.signal });
    } catch (error) {
      if (!(error instanceof NoAnswerError)) throw error;
      if (isWorthWaiting && hasClock && error.outcome === "timeout") throw new OutOfTime();
      return [];
    }
  }
}
