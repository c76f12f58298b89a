import type { Session } from "../../engine/session.js";
import type { CompilerPool, Task } from "../../engine/workers/pool.js";
import type { Worker } from "../../engine/workers/worker.js";
import type { Compiler } from "../../model/compiler.js";
import type { ProbeResult, Problem, Report, Result } from "../../model/report.js";
import { isTry, sortResults } from "../../model/results.js";
import { chunk, unique, uniqueBy } from "../../support/collections.js";
import { DEFAULT_MAX_DEPTH, DEFAULT_TIMEOUT_SECONDS } from "../../support/defaults.js";
import { CompilerError, UserError } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import { compareText } from "../../support/text.js";
import { isAtLeast } from "../../support/versions.js";
import { idOf, type Variant } from "../variant.js";
import { problemMessage } from "./broken.js";
import { measureCases } from "./cases.js";
import { fillCounts, missingCounts, type WantedCounts } from "./counts.js";
import { limitErrorsAmong } from "./limit-errors.js";
import { Measurement, type Plan } from "./measurement.js";
import { probeWarnings } from "./probe-warnings.js";
import type { Prober } from "./prober.js";
import { proberFor } from "./probers.js";

export interface RunRequest {
  variants: Variant[];
  compilers: Compiler[];
  /** Problems from loading, to carry into the report. */
  problems?: Problem[];
  /** Probe exactly these, with no search. */
  depths?: number[];
  /** Count at every probe, even where that takes a second check. */
  countAll?: boolean;
  /** Nothing will show the counts, so none is worth a second check. */
  countNone?: boolean;
  /** Measure each variant's cases too. */
  withCases?: boolean;
  /** Takes further readings of a variant once its limit is known. */
  record?(prober: Prober, worker: Worker, deepest: number): Promise<Partial<Result>>;
  plan?(variant: Variant, compiler: Compiler): Partial<Plan>;
  /** Told of each variant once its prober knows what it imports. */
  onPrepared?(prober: Prober): void;
  /** Work to do beside the deep searches. `soFar` has what each variant gave at the small depths. */
  meanwhile?(pool: CompilerPool, soFar: Result[]): Promise<void>;
}

/** How many depths of one variant a worker takes at a time, when they are listed. */
const DEPTHS_PER_TASK = 8;
/** Counting on a native compiler starts a process, which this many variants share. */
const VARIANTS_PER_COUNT = 12;

export function ceilingFor(variant: Variant, session: Session): number {
  if (variant.hasOneDepth) return 1;
  return session.options.maxDepth ?? variant.maxDepth ?? DEFAULT_MAX_DEPTH;
}

export function supports(compiler: Compiler, { since }: Variant): boolean {
  return !since || isAtLeast(compiler.version, since);
}

function unsupported({ pattern, name, order, since }: Variant, compiler: string): Result {
  const message = `Needs TypeScript ${since} or later.`;
  const failure = { depth: 1, outcome: "unsupported", code: null, stage: null, message, approximate: false } as const;
  return { pattern, variant: name, compiler, deepest: 0, verified: false, failure, probes: [], order };
}

/** The ordinary errors that show a pattern to be broken. */
function faultsIn(result: Result): string[] {
  const { failure, cases } = result;
  if (!cases) return failure?.outcome === "error" && failure.depth === 1 ? [failure.message] : [];
  return cases
    .filter(({ outcome }) => outcome === "error")
    .map(({ name, message = "" }) => (isTry(result) ? message : `case "${name}": ${message}`));
}

class Run {
  readonly #session: Session;
  readonly #request: RunRequest;
  readonly #results: Result[] = [];
  readonly #problems: Problem[];
  readonly #unfinished: NonNullable<Report["unfinished"]> = [];
  /** Those begun on the current compiler, and not dropped for a fault in their pattern. */
  readonly #begun = new Set<Measurement>();
  readonly #finished = new Set<Measurement>();
  /** What was read of each after its search. */
  readonly #further = new Map<Measurement, Partial<Result>>();
  /** The limit of each variant on the compiler before. */
  readonly #neighbours = new Map<string, number>();

  constructor(session: Session, request: RunRequest) {
    this.#session = session;
    this.#request = request;
    this.#problems = [...(request.problems ?? [])];
  }

  async report(): Promise<Report> {
    const { compilers, depths } = this.#request;
    try {
      for (const compiler of compilers) await this.#measureOn(compiler);
    } catch (error) {
      if (!this.#session.isAborted) throw error;
    }
    const versions = compilers.map(({ version }) => version);
    const problems = uniqueBy(this.#problems, ({ message }) => message);
    return {
      formatVersion: 1,
      results: sortResults(this.#results, versions),
      problems: problems.sort((a, b) => compareText(a.message, b.message)),
      warnings: [...this.#session.warnings].sort(),
      ...(depths && { depths }),
      ...(this.#session.isAborted && { unfinished: this.#unfinished }),
    };
  }

  get #open(): Measurement[] {
    return [...this.#begun].filter((measurement) => !this.#finished.has(measurement));
  }

  async #measureOn(compiler: Compiler): Promise<void> {
    const { variants, depths } = this.#request;
    const pool = await this.#session.probeWorkers.poolFor(compiler);
    for (const variant of variants) {
      if (!supports(compiler, variant)) this.#results.push(unsupported(variant, compiler.version));
    }
    const supported = variants.filter((variant) => supports(compiler, variant));
    try {
      await (depths ? this.#probeListed(pool, supported, depths) : this.#search(pool, supported));
    } finally {
      for (const measurement of this.#begun) this.#collect(measurement, compiler.version);
      this.#begun.clear();
      this.#finished.clear();
      this.#further.clear();
    }
  }

  async #search(pool: CompilerPool, variants: Variant[]): Promise<void> {
    await pool.forEach(variants, (variant, worker) =>
      this.#begin(variant, worker, async (measurement) => {
        await measurement.start(worker);
        await measurement.climb(worker);
        if (measurement.isExact) await this.#finish(measurement, worker);
      }),
    );
    const counting = this.#countTasks(pool, VARIANTS_PER_COUNT, ({ countedProbes }) => countedProbes);
    // Where no search waits for its counts, they come last and fill the workers that finish early.
    const countsFirst = this.#open.some(({ isGuidedByCounts }) => isGuidedByCounts);
    if (countsFirst) await pool.perform(counting);
    const costliestFirst = this.#open.sort((a, b) => b.remainingCost - a.remainingCost);
    const searching = costliestFirst.map((measurement) => this.#searchTask(measurement));
    const soFar = [...this.#begun].map((measurement) => measurement.result(pool.firstWorker.compiler.version));
    await Promise.all([
      pool.perform(countsFirst ? searching : [...searching, ...counting]),
      this.#request.meanwhile?.(pool, soFar),
    ]);
    if (this.#request.countAll) await pool.perform(this.#countTasks(pool, 1, ({ probes }) => probes));
  }

  #searchTask(measurement: Measurement): Task {
    return (worker, spare) =>
      this.#attempt(measurement, async () => {
        await measurement.search(worker, spare);
        await this.#finish(measurement, worker);
      });
  }

  async #finish(measurement: Measurement, worker: Worker): Promise<void> {
    await measurement.examine(worker);
    const { prober, probes, bracket } = measurement;
    const { withCases, record } = this.#request;
    // A variant that does not compile would give the same error for each case.
    const hasCases = withCases && (prober.variant.hasOneDepth || probes[0]?.outcome !== "error");
    const cases = hasCases ? await measureCases(this.#session, prober.variant, worker) : [];
    const recorded = await record?.(prober, worker, bracket.passed);
    this.#further.set(measurement, { ...(cases.length > 0 && { cases }), ...recorded });
    this.#finished.add(measurement);
  }

  async #probeListed(pool: CompilerPool, variants: Variant[], depths: number[]): Promise<void> {
    await pool.forEach(variants, (variant, worker) =>
      this.#begin(variant, worker, async (measurement) => {
        await measurement.start(worker, ({ outcome }) => outcome === "error" || depths.includes(1));
        const isDone = variant.hasOneDepth || measurement.probes[0]?.outcome === "error";
        if (isDone) await this.#finish(measurement, worker);
      }),
    );
    const tasks = this.#open.flatMap((measurement) =>
      chunk(depths, DEPTHS_PER_TASK).map((some) => ({ measurement, some })),
    );
    await pool.forEach(tasks, ({ measurement, some }, worker) =>
      this.#attempt(measurement, async () => {
        for (const depth of some) await measurement.probe(worker, depth);
        const { prober, probes } = measurement;
        const taken = probes.filter(({ depth }) => some.includes(depth));
        await fillCounts(worker, await missingCounts(worker, prober, taken));
        if (probes.length === depths.length) await this.#finish(measurement, worker);
      }),
    );
  }

  #countTasks(pool: CompilerPool, mostAtOnce: number, probesOf: (measurement: Measurement) => ProbeResult[]): Task[] {
    // Even a task with nothing to do would keep a search from getting a spare worker.
    if (pool.firstWorker.countsWhileChecking || this.#request.countNone) return [];
    const rounds = Math.ceil(this.#begun.size / pool.size / mostAtOnce);
    const batches = chunk([...this.#begun], Math.ceil(this.#begun.size / pool.size / rounds) || 1);
    return batches.map((batch) => async (worker) => {
      const wanted: WantedCounts[] = [];
      for (const measurement of batch) {
        await this.#attempt(measurement, async () => {
          wanted.push(...(await missingCounts(worker, measurement.prober, probesOf(measurement))));
        });
      }
      await fillCounts(worker, wanted);
    });
  }

  async #begin(variant: Variant, worker: Worker, work: (measurement: Measurement) => Promise<void>): Promise<void> {
    const { variants, compilers, plan, onPrepared } = this.#request;
    const { compiler } = worker;
    const onProbe = (depth: number): void =>
      this.#session.reportProgress({
        done: this.#results.length + this.#finished.size,
        total: variants.length * compilers.length,
        pattern: variant.pattern,
        variant: variant.name,
        compiler: compiler.version,
        depth,
      });
    const planned = plan?.(variant, compiler);
    const { keepsSealed, addsUndefined } = planned ?? {};
    const prober = await proberFor(this.#session, { ...variant, keepsSealed, addsUndefined }, worker).catch(
      (error: unknown) => {
        this.#problems.push({ pattern: variant.pattern, message: this.#patternFault(error) });
      },
    );
    if (!prober) return;
    const defaults = {
      ceiling: ceilingFor(variant, this.#session),
      expected: this.#neighbours.get(idOf(variant)),
      timeoutSeconds: this.#session.options.timeout ?? DEFAULT_TIMEOUT_SECONDS,
    };
    const measurement = new Measurement(prober, { ...defaults, ...planned }, onProbe);
    this.#begun.add(measurement);
    await this.#attempt(measurement, () => work(measurement));
    onPrepared?.(prober);
  }

  /** A fault in a pattern drops the variant, and the run goes on. */
  async #attempt(measurement: Measurement, work: () => Promise<void>): Promise<void> {
    if (!this.#begun.has(measurement)) return;
    try {
      await work();
    } catch (error) {
      const cause = this.#patternFault(error);
      const { pattern, file } = measurement.prober.variant;
      this.#problems.push({
        pattern,
        message: file ? `${displayPath(file)}: ${cause}` : cause,
      });
      this.#begun.delete(measurement);
    }
  }

  #patternFault(error: unknown): string {
    if (!(error instanceof UserError) || error instanceof CompilerError || this.#session.isAborted) throw error;
    return error.message;
  }

  #collect(measurement: Measurement, compiler: string): void {
    const { variant, warnings, besideProbe, omissions } = measurement.prober;
    const limitErrors = limitErrorsAmong(besideProbe, this.#session.cwd);
    const result = {
      ...measurement.result(compiler),
      ...this.#further.get(measurement),
      ...(limitErrors.length > 0 && { limitErrors }),
    };
    const { pattern, failure, deepest, order } = result;
    if (!this.#finished.has(measurement)) {
      this.#unfinished.push({ pattern, variant: variant.name, compiler, deepest, order });
      return;
    }
    this.#results.push(result);
    if (!failure?.approximate) this.#neighbours.set(idOf(variant), deepest);
    for (const cause of faultsIn(result)) {
      const message = problemMessage(variant, cause, this.#request.compilers.length > 1 ? compiler : undefined);
      this.#problems.push({ pattern, variant: variant.name, message });
    }
    for (const warning of [...warnings, ...probeWarnings(result, omissions)]) this.#session.warnings.add(warning);
  }
}

/** If the session is aborted, gives what was measured until then. */
export function runVariants(session: Session, request: RunRequest): Promise<Report> {
  const depths = request.depths && unique(request.depths).sort((a, b) => a - b);
  return new Run(session, { ...request, depths }).report();
}
