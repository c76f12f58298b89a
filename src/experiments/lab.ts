// Where the experiments on one line run: on the quickest compiler that fails as the user's does.

import { bundledCompiler } from "../compilers/installed.js";
import { limitIn } from "../model/limits.js";
import type { PlacedDiagnostic } from "../model/program.js";
import type { Session } from "../project/session.js";
import { type Budget, OutOfTime } from "../support/budget.js";
import { getOrCreate } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import type { TypeQuestion } from "../syntax/questions.js";
import type { WrittenType } from "../syntax/spelling.js";
import { unlessSilent } from "../workers/process.js";
import type { Worker } from "../workers/worker.js";
import type { FileEdit, SetUp, Verdict } from "./line.js";
import { type Line, passes } from "./line.js";
import { verdictUnder } from "./set-up.js";

export interface Experiment {
  edits: FileEdit[];
  setUp?: SetUp;
}

/** A line, with the verdict on it as it stands. */
export interface Bench {
  line: Line;
  first: Verdict;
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
  budget: Budget;
}

const LEAST_SAVED_ON_SCREEN = 0.25;
const LEAST_EXPERIMENT_SECONDS = 4;
/** Under these, a native compiler would take longer to start than it saves. */
const SLOW = { milliseconds: 200, rootFiles: 50 };

export class Lab {
  readonly #settings: Settings;
  /** So that a search which was cut short goes on from where it was. */
  readonly #verdicts: Map<Line, Map<string, Promise<Verdict>>>;

  constructor(settings: Settings, verdicts: Map<Line, Map<string, Promise<Verdict>>> = new Map()) {
    this.#settings = settings;
    this.#verdicts = verdicts;
  }

  get line(): Line {
    return this.#settings.own.line;
  }

  get first(): Verdict {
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

  #verdictOn(line: Line, edits: FileEdit[], setUp?: SetUp): Promise<Verdict> {
    this.requireTime();
    const verdicts = getOrCreate(this.#verdicts, line, () => new Map<string, Promise<Verdict>>());
    const key = JSON.stringify(
      [edits.map(({ file, start, end, text }) => [file, start, end, text]), setUp],
      (_, value) => value ?? null,
    );
    return getOrCreate(verdicts, key, () => (setUp ? verdictUnder(line, setUp, edits) : line.verdict(edits)));
  }

  /** The native compiler's verdict, where the change saves it little. */
  async #screen(edits: FileEdit[]): Promise<Verdict | undefined> {
    const { screen } = this.#settings;
    if (!screen) return undefined;
    const verdict = await this.#verdictOn(screen.line, edits);
    // Its API counts nothing for a check, so the time has to do.
    const saved = 1 - verdict.milliseconds / screen.first.milliseconds;
    return saved < LEAST_SAVED_ON_SCREEN ? { ...verdict, isDear: true } : undefined;
  }

  /** Another compiler may not take the same set-up, so a change to it is tried on the user's own. */
  async verdict(edits: FileEdit[], setUp?: SetUp): Promise<Verdict> {
    const { ceiling } = this;
    const screened = setUp ? undefined : await this.#screen(edits);
    if (screened) return screened;
    const verdict = await this.#verdictOn((setUp ? this.onOwnCompiler() : this).search.line, edits, setUp);
    if (!ceiling) return verdict;
    const isDear =
      "milliseconds" in ceiling
        ? verdict.milliseconds > ceiling.milliseconds
        : (verdict.instantiations ?? 0) > ceiling.instantiations;
    return { ...verdict, isDear };
  }

  async passes(edits: FileEdit[], setUp?: SetUp): Promise<boolean> {
    return passes(await this.verdict(edits, setUp));
  }

  /** The verdict of the user's own compiler. */
  confirm({ edits, setUp }: Experiment): Promise<Verdict> {
    return this.#verdictOn(this.line, edits, setUp);
  }

  /** No answer for any, where the checker gives none. */
  async askTypes(edits: FileEdit[], questions: TypeQuestion[]): Promise<WrittenType[][]> {
    this.requireTime();
    const { line } = this.#settings.screen ?? this.search;
    const asked = questions.map(({ asks, file, start, end }) => ({ asks, file, start, end }));
    return (
      (asked.length > 0 && (await unlessSilent(line.worker.ask("askTypes", line.programWith(edits), asked)))) || []
    );
  }
}

/** A change that has not cured the line within three times its own time is not waited for. */
export function limitExperiments({ line, first }: Bench, { limits }: Session): void {
  const seconds = first.limit?.code === null ? 0 : Math.ceil((3 * first.milliseconds) / 1000);
  line.worker.limitTime(Math.min(limits.timeoutSeconds, Math.max(LEAST_EXPERIMENT_SECONDS, seconds)));
}

function failsAlike({ limit: own, diagnostics }: Verdict, { limit }: Verdict): boolean {
  if (!own || !limit?.code) return false;
  const isSame = (error: PlacedDiagnostic): boolean =>
    limitIn(error)?.outcome === limit.outcome && error.file === limit.file && error.line === limit.line;
  return own.code === null || (own.file === limit.file && own.line === limit.line && diagnostics.some(isSame));
}

/** The line on the bundled native compiler, if that is quicker and its verdict `isAlike`. */
export async function nativeBench(
  session: Session,
  { line, first }: Bench,
  isAlike: (verdict: Verdict) => boolean,
): Promise<Bench | undefined> {
  const isSlow =
    first.limit?.code === null ||
    first.milliseconds > SLOW.milliseconds ||
    line.job.program.rootFiles.length > SLOW.rootFiles;
  if (line.worker.compiler.executable || !isSlow) return undefined;
  let worker: Worker | undefined;
  try {
    const timeoutSeconds = Math.max(LEAST_EXPERIMENT_SECONDS, Math.ceil(first.milliseconds / 1000));
    worker = session.ownWorker(bundledCompiler(), undefined, { timeoutSeconds });
    const native = await line.on(session, worker);
    const bench = { line: native, first: await native.firstVerdict() };
    if (isAlike(bench.first)) return bench;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
  await worker?.close();
  return undefined;
}

/** For a line that meets a limit. */
export async function openLab(session: Session, own: Bench, budget: Budget): Promise<Lab> {
  const search = (await nativeBench(session, own, (verdict) => failsAlike(own.first, verdict))) ?? own;
  for (const bench of [own, search]) limitExperiments(bench, session);
  return new Lab({ own, search, budget });
}
