// Runs the experiments on one line, each once, and has the user's compiler confirm them.

import { NoAnswerError, unlessNoAnswer } from "../engine/workers/process.js";
import type { TypeQuestion } from "../source/questions.js";
import type { WrittenType } from "../source/spelling.js";
import { type Budget, OutOfTime } from "../support/budget.js";
import { getOrCreate } from "../support/collections.js";
import type { FileEdit, LineResult, SetUp } from "./line.js";
import { type Line, passes } from "./line.js";
import { verdictUnder } from "./set-up.js";

export interface Experiment {
  edits: FileEdit[];
  setUp?: SetUp;
}

/** A line, with the verdict on it as it stands. */
export interface Bench {
  line: Line;
  first: LineResult;
}

/** The most that a line may cost for a change to count as a cure. */
export type Ceiling = { instantiations: number } | { milliseconds: number };

interface Settings {
  /** On the user's compiler. */
  own: Bench;
  search: Bench;
  ceiling?: Ceiling;
  /** For a high cost: the native compiler, which refuses most changes in a fraction of the time. */
  screen?: Bench;
  /** For an error that the compiler is slow to get over: the line on a gauged copy, which stops at the limit. */
  stopper?: Line;
  budget: Budget;
}

const LEAST_SAVED_ON_SCREEN = 0.25;
/** Of the time that a step has left. */
const PRINTING_SHARE = 1 / 3;

export class Lab {
  readonly #settings: Settings;
  /** So that a search which was cut short goes on from where it was. */
  readonly #verdicts: Map<Line, Map<string, Promise<LineResult>>>;

  constructor(settings: Settings, verdicts: Map<Line, Map<string, Promise<LineResult>>> = new Map()) {
    this.#settings = settings;
    this.#verdicts = verdicts;
  }

  get line(): Line {
    return this.#settings.own.line;
  }

  get first(): LineResult {
    return this.#settings.own.first;
  }

  get search(): Bench {
    return this.#settings.search;
  }

  get ceiling(): Ceiling | undefined {
    return this.#settings.ceiling;
  }

  get experiments(): number {
    return [...this.#verdicts.values()].reduce((sum, { size }) => sum + size, 0);
  }

  /** An error is sought on another compiler than the user's. */
  get searchesElsewhere(): boolean {
    return this.search.line !== this.line && !this.ceiling;
  }

  with(changes: Partial<Settings>): Lab {
    return new Lab({ ...this.#settings, ...changes }, this.#verdicts);
  }

  onOwnCompiler(): Lab {
    return this.searchesElsewhere ? this.with({ search: this.#settings.own }) : this;
  }

  /** Ends the search that calls it, once its time is up. */
  requireTime(): void {
    if (this.#settings.budget.isSpent) throw new OutOfTime();
  }

  #resultOn(line: Line, edits: FileEdit[], setUp?: SetUp): Promise<LineResult> {
    this.requireTime();
    const verdicts = getOrCreate(this.#verdicts, line, () => new Map<string, Promise<LineResult>>());
    const key = JSON.stringify(
      [edits.map(({ file, start, end, text }) => [file, start, end, text]), setUp],
      (_, value) => value ?? null,
    );
    return getOrCreate(verdicts, key, () => (setUp ? verdictUnder(line, setUp, edits) : line.verdict(edits)));
  }

  async #stopsAtLimit(line: Line, edits: FileEdit[]): Promise<boolean> {
    this.requireTime();
    const focus = { ...line.place, alone: line.spanAfter(edits), endsAtLimit: true };
    const gauging = await unlessNoAnswer(
      line.worker.ask("readGauges", line.programWith(edits), [line.place.file], focus),
    );
    return gauging?.wasStopped ?? false;
  }

  /** A verdict that is quickly had, where it shows that a change does not help. */
  async #screen(edits: FileEdit[], setUp: SetUp | undefined): Promise<LineResult | undefined> {
    const { screen, stopper, own } = this.#settings;
    if (stopper)
      return (await this.#stopsAtLimit(setUp ? stopper.under(setUp) : stopper, edits)) ? own.first : undefined;
    if (!screen || setUp) return undefined;
    const verdict = await this.#resultOn(screen.line, edits);
    // Its API counts nothing for a check, so the time has to do.
    const saved = 1 - verdict.milliseconds / screen.first.milliseconds;
    return saved < LEAST_SAVED_ON_SCREEN ? { ...verdict, isExpensive: true } : undefined;
  }

  /** Another compiler may not take the same set-up, so a change to it is tried on the user's own. */
  async verdict(edits: FileEdit[], setUp?: SetUp): Promise<LineResult> {
    const { ceiling } = this;
    const screened = await this.#screen(edits, setUp);
    if (screened) return screened;
    const verdict = await this.#resultOn((setUp ? this.onOwnCompiler() : this).search.line, edits, setUp);
    if (!ceiling) return verdict;
    const isExpensive =
      "milliseconds" in ceiling
        ? verdict.milliseconds > ceiling.milliseconds
        : (verdict.instantiations ?? 0) > ceiling.instantiations;
    return { ...verdict, isExpensive };
  }

  async passes(edits: FileEdit[], setUp?: SetUp): Promise<boolean> {
    return passes(await this.verdict(edits, setUp));
  }

  /** The verdict of the user's own compiler. */
  confirm({ edits, setUp }: Experiment): Promise<LineResult> {
    return this.#resultOn(this.line, edits, setUp);
  }

  /** No answer for any, where the checker crashes, or is silent about a line that hangs or is slow. */
  async askTypes(edits: FileEdit[], questions: TypeQuestion[]): Promise<WrittenType[][]> {
    this.requireTime();
    if (questions.length === 0) return [];
    const { line } = this.#settings.screen ?? this.search;
    const asked = questions.map(({ asks, file, start, end }) => ({ asks, file, start, end }));
    // A check that ends in an error does end, but printing its type may take many times as long.
    const isWorthWaiting = Boolean(this.first.limit?.code);
    const seconds = isWorthWaiting ? this.#settings.budget.secondsLeft * PRINTING_SHARE : 0;
    try {
      return await line.worker.askPatiently(seconds, "askTypes", line.programWith(edits), asked);
    } catch (error) {
      if (!(error instanceof NoAnswerError)) throw error;
      if (isWorthWaiting && error.outcome === "timeout") throw new OutOfTime();
      return [];
    }
  }
}
