// The experiments on one line: which compiler tries them, what counts as a cure, and how long there is.

import type { ArgumentsOf, AskOptions, Question } from "../check/checker.js";
import type { ProjectState } from "../check/state.js";
import { NoAnswerError, unlessNoAnswer } from "../engine/workers/process.js";
import type { Answer } from "../engine/workers/protocol.js";
import type { FileEdit } from "../source/edits.js";
import type { TypeQuestion } from "../source/questions.js";
import type { WrittenType } from "../source/spelling.js";
import type { Budget } from "../support/budget.js";
import { OutOfTime } from "../support/budget.js";
import type { CheckedLine, Experiment } from "./check-line.js";
import { tryChange } from "./check-line.js";
import type { Line, SetUp } from "./line.js";
import type { LineResult } from "./line-result.js";
import { passes } from "./line-result.js";

/** The most that a line may cost for a change to count as a cure. */
export type Ceiling = { instantiations: number } | { milliseconds: number };

interface Settings {
  /** On the user's compiler, which has the last word. */
  own: CheckedLine;
  /** Where changes are tried first: the same, or a quicker compiler that fails alike. */
  search: CheckedLine;
  ceiling?: Ceiling;
  /** For a high cost: the native compiler, which refuses most changes in a fraction of the time. */
  screen?: CheckedLine;
  /** For an error that the compiler is slow to get over: a copy with gauges, which stops at the limit, tries first. */
  stopsAtLimit?: boolean;
  budget: Budget;
}

/** Times on the native compiler are rough, so a change is refused there only if it saves far less than the half. */
const LEAST_SAVED_ON_SCREEN = 0.25;
/** Of the time that a step has left, so that one type which is slow to print leaves time for others. */
const PRINTING_SHARE = 1 / 3;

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

  /** Ends the search that calls it, once its time is up. */
  requireTime(): void {
    if (this.#settings.budget.isSpent) throw new OutOfTime();
  }

  #tryOn(checked: CheckedLine, { edits, setUp }: Experiment): Promise<LineResult> {
    this.requireTime();
    return tryChange(checked, { edits, setUp }, { signal: this.#settings.budget.signal });
  }

  async #stillStopsAtLimit({ edits, setUp = {} }: Experiment): Promise<boolean> {
    const line = this.line.under(setUp).withGauges();
    const focus = { ...line.place, alone: line.spanAfter(edits), endsAtLimit: true };
    const gauging = await unlessNoAnswer(this.ask("readGauges", [[line.place.file], focus], line.stateWith(edits)));
    return gauging?.wasStopped ?? false;
  }

  /** A result that is quickly had, where it shows that a change does not help. */
  async #quickRefusal(experiment: Experiment): Promise<LineResult | undefined> {
    const { screen, stopsAtLimit } = this.#settings;
    if (stopsAtLimit) return (await this.#stillStopsAtLimit(experiment)) ? this.first : undefined;
    if (!screen || experiment.setUp) return undefined;
    const result = await this.#tryOn(screen, experiment);
    // Its API counts nothing for a check, so the time has to do.
    const saved = 1 - result.milliseconds / screen.first.milliseconds;
    return saved < LEAST_SAVED_ON_SCREEN ? { ...result, isExpensive: true } : undefined;
  }

  /** Another compiler may not take the same set-up, so a change to it is tried on the user's own. */
  async result(edits: FileEdit[], setUp?: SetUp): Promise<LineResult> {
    const { ceiling } = this;
    this.#tried.add(JSON.stringify([edits.map(({ file, start, end, text }) => [file, start, end, text]), setUp]));
    const refusal = await this.#quickRefusal({ edits, setUp });
    if (refusal) return refusal;
    const result = await this.#tryOn((setUp ? this.onOwnCompiler() : this).search, { edits, setUp });
    if (!ceiling) return result;
    const isExpensive =
      "milliseconds" in ceiling
        ? result.milliseconds > ceiling.milliseconds
        : (result.instantiations ?? 0) > ceiling.instantiations;
    return { ...result, isExpensive };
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
    state: ProjectState = this.line.stateWith(),
  ): Promise<Answer<Name>> {
    this.requireTime();
    return this.own.checker.ask(state, question, args, this.limits);
  }

  /** No answer for any, where the checker crashes, or is silent about a line that hangs or is slow. */
  async askTypes(edits: FileEdit[], questions: TypeQuestion[]): Promise<WrittenType[][]> {
    this.requireTime();
    if (questions.length === 0) return [];
    const { budget, screen } = this.#settings;
    const { checker, line, timeoutSeconds: usual } = screen ?? this.search;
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
    const timeoutSeconds = isWorthWaiting
      ? Math.max(usual ?? 0, Math.ceil(budget.secondsLeft * PRINTING_SHARE))
      : usual;
    try {
      return await checker.ask(line.stateWith(edits), "askTypes", [asked], { timeoutSeconds, signal: budget.signal });
    } catch (error) {
      if (!(error instanceof NoAnswerError)) throw error;
      if (isWorthWaiting && error.outcome === "timeout") throw new OutOfTime();
      return [];
    }
  }
}
