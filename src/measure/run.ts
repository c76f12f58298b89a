import { type Compiler, CompilerError } from "../compilers/installed.js";
import type { Lane } from "../compilers/lane.js";
import type { CompilerPool } from "../compilers/pool.js";
import { idOf, type Variant } from "../patterns/variant.js";
import type { Failure, Problem, Report, Result } from "../report/report.js";
import { sortResults } from "../report/results.js";
import { unique, uniqueBy } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { DEFAULT_MAX_DEPTH } from "../support/limits.js";
import { displayPath } from "../support/paths.js";
import { compareText } from "../support/text.js";
import { isAtLeast } from "../support/versions.js";
import { problemMessage } from "./broken.js";
import { Measurement, type Plan } from "./measurement.js";
import type { Session } from "./session.js";

export interface RunRequest {
  variants: Variant[];
  compilers: Compiler[];
  /** Problems from loading, to carry into the report. */
  problems?: Problem[];
  /** Probe exactly these, with no search. */
  depths?: number[];
  /** Count at every probe, even where that takes a second check. */
  countAll?: boolean;
  plan?(variant: Variant, compiler: Compiler): Partial<Plan>;
  /** Told the files on disk that a variant's program reads. */
  onFiles?(variant: Variant, files: string[]): void;
}

/** How many depths of one variant a lane takes at a time, when they are listed. */
const DEPTHS_PER_TASK = 8;

export function ceilingFor(variant: Variant, session: Session): number {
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

class Run {
  readonly #session: Session;
  readonly #request: RunRequest;
  readonly #results: Result[] = [];
  readonly #problems: Problem[];
  /** Those begun on the current compiler and neither finished nor dropped. */
  readonly #open = new Set<Measurement>();
  /** The limit of each variant on the compiler before. */
  readonly #neighbours = new Map<string, number>();
  #version = "";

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
    const unfinished = [...this.#open].map((measurement) => {
      const { pattern, variant, compiler, deepest, order } = measurement.result(this.#version);
      return { pattern, variant, compiler, deepest, order };
    });
    const problems = uniqueBy(this.#problems, ({ message }) => message);
    return {
      formatVersion: 1,
      results: sortResults(
        this.#results,
        compilers.map(({ version }) => version),
      ),
      problems: problems.sort((a, b) => compareText(a.message, b.message)),
      warnings: [...this.#session.warnings].sort(),
      ...(depths && { depths }),
      ...(this.#session.isAborted && { unfinished }),
    };
  }

  async #measureOn(compiler: Compiler): Promise<void> {
    const { variants, depths } = this.#request;
    const pool = await this.#session.poolFor(compiler);
    this.#version = compiler.version;
    for (const variant of variants) {
      if (!supports(compiler, variant)) this.#results.push(unsupported(variant, compiler.version));
    }
    const supported = variants.filter((variant) => supports(compiler, variant));
    await (depths ? this.#probeListed(pool, supported, depths) : this.#search(pool, supported));
  }

  async #search(pool: CompilerPool, variants: Variant[]): Promise<void> {
    await pool.forEach(variants, async (variant, lane) => {
      const measurement = await this.#begin(variant, lane);
      await this.#attempt(measurement, async (begun) => {
        await begun.start(lane);
        await begun.climb(lane);
        if (begun.isExact) await this.#finish(begun, lane);
      });
    });
    const dearestFirst = [...this.#open].sort((a, b) => b.remainingCost - a.remainingCost);
    await pool.forEach(dearestFirst, (measurement, lane, spare) =>
      this.#attempt(measurement, async () => {
        await measurement.search(lane, spare);
        await this.#finish(measurement, lane);
      }),
    );
  }

  async #probeListed(pool: CompilerPool, variants: Variant[], depths: number[]): Promise<void> {
    await pool.forEach(variants, async (variant, lane) =>
      this.#attempt(await this.#begin(variant, lane), async (begun) => {
        await begun.start(lane, ({ outcome }) => outcome === "error" || depths.includes(1));
        if (begun.probes[0]?.outcome === "error") await this.#finish(begun, lane);
      }),
    );
    const tasks = [...this.#open].flatMap((measurement) =>
      depths.flatMap((_, index) =>
        index % DEPTHS_PER_TASK === 0 ? { measurement, some: depths.slice(index, index + DEPTHS_PER_TASK) } : [],
      ),
    );
    await pool.forEach(tasks, ({ measurement, some }, lane) =>
      this.#attempt(measurement, async () => {
        for (const depth of some) await measurement.probe(lane, depth);
        if (measurement.probes.length === depths.length) await this.#finish(measurement, lane);
      }),
    );
  }

  async #begin(variant: Variant, lane: Lane): Promise<Measurement | undefined> {
    const { variants, compilers, plan } = this.#request;
    const { compiler } = lane;
    const onProbe = (depth: number): void =>
      this.#session.reportProgress({
        done: this.#results.length,
        total: variants.length * compilers.length,
        pattern: variant.pattern,
        variant: variant.name,
        compiler: compiler.version,
        depth,
      });
    const expected = this.#neighbours.get(idOf(variant));
    try {
      const measurement = new Measurement(
        await this.#session.proberFor(variant, lane),
        { ceiling: ceilingFor(variant, this.#session), expected, ...plan?.(variant, compiler) },
        onProbe,
      );
      this.#open.add(measurement);
      return measurement;
    } catch (error) {
      this.#problems.push({ pattern: variant.pattern, message: this.#causeOf(error) });
      return undefined;
    }
  }

  /** A fault in a pattern drops that variant, and the run goes on. */
  async #attempt(measurement: Measurement | undefined, work: (begun: Measurement) => Promise<void>): Promise<void> {
    if (!measurement || !this.#open.has(measurement)) return;
    try {
      await work(measurement);
    } catch (error) {
      const { pattern, file } = measurement.prober.variant;
      const cause = this.#causeOf(error);
      this.#problems.push({ pattern, message: file ? `${displayPath(file)}: ${cause}` : cause });
      this.#open.delete(measurement);
    } finally {
      this.#request.onFiles?.(measurement.prober.variant, measurement.prober.files);
    }
  }

  #causeOf(error: unknown): string {
    if (!(error instanceof UserError) || error instanceof CompilerError || this.#session.isAborted) throw error;
    return error.message;
  }

  async #finish(measurement: Measurement, lane: Lane): Promise<void> {
    if (this.#request.countAll || this.#request.depths) await measurement.count(lane);
    // Ending the compilers looks like a crash to a probe under way.
    this.#session.options.signal?.throwIfAborted();
    if (!this.#open.delete(measurement)) return;
    const { variant, warnings } = measurement.prober;
    const result = measurement.result(this.#version);
    const { failure, compiler } = result;
    this.#results.push(result);
    if (!failure?.approximate) this.#neighbours.set(idOf(variant), result.deepest);
    if (failure?.outcome === "error" && failure.depth === 1) {
      const message = problemMessage(
        variant,
        failure.message,
        this.#request.compilers.length > 1 ? compiler : undefined,
      );
      this.#problems.push({ pattern: variant.pattern, variant: variant.name, message });
    }
    if (failure?.outcome === "too-deep" && failure.stage === "comparison") {
      warnings.push(
        `${idOf(variant)} stopped while its result was compared with \`equals\`. Compare a leaf, through \`path\`.`,
      );
    }
    for (const warning of warnings) this.#session.warnings.add(warning);
  }
}

/** If the session is aborted, gives what was measured until then. */
export function runVariants(session: Session, request: RunRequest): Promise<Report> {
  const depths = request.depths && unique(request.depths).sort((a, b) => a - b);
  return new Run(session, { ...request, depths }).report();
}

/** Rejects where there is no result: the pattern's own code failed, or the session was aborted. */
export async function measureOne(
  session: Session,
  variant: Variant,
  compiler: Compiler,
  plan: Partial<Plan> = {},
): Promise<Result> {
  const { results, problems } = await runVariants(session, {
    variants: [variant],
    compilers: [compiler],
    plan: () => plan,
  });
  session.options.signal?.throwIfAborted();
  if (results[0]) return results[0];
  throw new UserError(problems.map(({ message }) => message).join("\n"));
}

/** For the commands that have nothing to say of a variant that does not run. */
export function requireRunnable(variant: Variant, { outcome, message, depth }: Failure): void {
  if (outcome === "unsupported" || (outcome === "error" && depth === 1))
    throw new UserError(problemMessage(variant, message));
}
