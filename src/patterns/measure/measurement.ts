import type { ResultSample } from "../../check/protocol.js";
import type { Worker } from "../../engine/workers/worker.js";
import { countedDepths } from "../../model/depths.js";
import { growthOf, projectedCount } from "../../model/growth.js";
import { isApproximate, isCompilerLimit } from "../../model/outcomes.js";
import type { Failure, Result } from "../../model/report.js";
import { getOrCreate } from "../../support/collections.js";
import { DEFAULT_MAX_DEPTH } from "../../support/defaults.js";
import { hasNoDepth } from "../inputs.js";
import { idOf } from "../variant.js";
import { growsExponentially } from "./exponential.js";
import { findLevelsOff } from "./levels-off.js";
import type { Observation } from "./observation.js";
import type { Prober } from "./prober.js";
import { type Bracket, CLIMB, LIKELY_EDGES, nextDepth, record } from "./search.js";
import { stepPast, withinTime } from "./time-edge.js";

export interface Plan {
  ceiling: number;
  /** The depths to climb through and count, in place of the usual ones. */
  rungs?: number[];
  /** Only the deepest rung that works is counted. */
  countsOnce?: boolean;
  /** A cap of the type's own is sought no deeper than this. */
  deepestExamined?: number;
  /** A limit that is likely, from a baseline or a neighbouring compiler. */
  expected?: number;
  /** See `Variant`. */
  keepsSealed?: boolean;
  addsUndefined?: boolean;
  /** Run nothing beside a probe, even on a worker that is idle. */
  alone?: boolean;
  /** The expected limit was set by time or memory. */
  isExpectedRough?: boolean;
  /** That of a probe, so that the search can foresee where probes will reach it. */
  timeoutSeconds?: number;
}

/** A probe of so many instantiations takes about as long as starting a compiler. */
const COUNT_WORTH_A_PROCESS = 200_000;
const TOP_RUNG = Math.max(...CLIMB);

/** The probes of one variant on one compiler, and the search that chooses them. */
export class Measurement {
  readonly prober: Prober;
  readonly #plan: Plan;
  readonly #onProbe: (depth: number) => void;
  readonly #observations = new Map<number, Observation>();
  readonly #samples = new Map<number, Promise<ResultSample | undefined>>();
  #levelsOff: number | undefined;
  #isExponential = false;

  constructor(prober: Prober, plan: Plan, onProbe: (depth: number) => void) {
    this.prober = prober;
    this.#plan = plan;
    this.#onProbe = onProbe;
  }

  get probes(): Observation[] {
    return [...this.#observations.values()].sort((a, b) => a.depth - b.depth);
  }

  get bracket(): Bracket {
    return this.probes.reduce<Bracket>(
      (bracket, { depth, verdict }) => (bracket.failed === undefined ? record(bracket, depth, !verdict) : bracket),
      { passed: 0, failed: undefined },
    );
  }

  get isExact(): boolean {
    return this.#next() === undefined;
  }

  /** The probes whose counts a report or the gate will use. */
  get countedProbes(): Observation[] {
    const depths = this.#plan.rungs ?? countedDepths(this.bracket.passed);
    const counted = this.probes.filter(({ depth, verdict }) => !verdict && depths.includes(depth));
    return this.#plan.countsOnce ? counted.slice(-1) : counted;
  }

  /** Whether the growth of its counts chooses the next probes. Other rungs than the usual ones are too few to show it. */
  get isGuidedByCounts(): boolean {
    return this.#plan.rungs === undefined;
  }

  /** A rough weight of the work that is left, so that the most expensive can start first. */
  get remainingCost(): number {
    const { expected = Number.POSITIVE_INFINITY, ceiling } = this.#plan;
    const probesLeft = expected < ceiling ? 2 : 1;
    return probesLeft * Math.max(1, projectedCount(this.probes, Math.min(expected, ceiling)));
  }

  /** Probes depth 1, which shows whether the variant is broken. */
  async start(worker: Worker, keep: (first: Observation) => boolean = () => true): Promise<void> {
    this.#onProbe(1);
    const first = await this.prober.prepare(worker);
    if (keep(first)) this.#observations.set(1, first);
  }

  async probe(worker: Worker, depth: number): Promise<void> {
    if (this.#observations.has(depth)) return;
    this.#onProbe(depth);
    this.#observations.set(depth, await this.prober.probe(worker, depth));
  }

  /** The cheap part of the search: up the rungs, then to the limit if that lies among them. */
  async climb(worker: Worker): Promise<void> {
    const rungs = (this.#plan.rungs ?? CLIMB).filter((depth) => depth <= this.#plan.ceiling);
    for (const depth of rungs) {
      if (this.bracket.failed === undefined && this.#inTime(depth, this.bracket) === depth)
        await this.probe(worker, depth);
    }
    for (let depth = this.#next(); depth !== undefined && depth <= TOP_RUNG; depth = this.#next()) {
      await this.probe(worker, depth);
    }
  }

  /**
   * The rest of the search. A spare worker probes the depth that is likely to come next; its answer is kept only if
   * the search then asks for it, so the probes in a report never depend on the number of jobs.
   */
  async search(worker: Worker, spare?: Worker): Promise<void> {
    for (let depth = this.#next(); depth !== undefined; depth = this.#next()) {
      const likely = this.#next(record(this.bracket, depth, depth === this.#plan.expected));
      const paysForStart = spare?.isStarted || projectedCount(this.probes, depth) > COUNT_WORTH_A_PROCESS;
      const isWorthIt = spare && paysForStart && likely && likely <= depth + 1 && !this.#plan.alone;
      const ahead = isWorthIt ? this.prober.probe(spare, likely).catch(() => undefined) : undefined;
      await this.probe(worker, depth).finally(() => ahead);
      const observation = await ahead;
      if (observation && observation.depth === this.#next()) this.#observations.set(observation.depth, observation);
    }
  }

  /** Comes after the search, and finds what no verdict shows: a cap of the type's own, or an exponential cost. */
  async examine(worker: Worker): Promise<void> {
    await this.#seekLevelling(worker);
    this.#isExponential = await growsExponentially(this.bracket.passed, (depth) => this.#sample(worker, depth));
  }

  #sample(worker: Worker, depth: number): Promise<ResultSample | undefined> {
    return getOrCreate(this.#samples, depth, () => this.prober.sample(worker, depth));
  }

  async #seekLevelling(worker: Worker): Promise<void> {
    const { prober } = this;
    const { passed, failed } = this.bracket;
    if (prober.verified || passed < 2) return;
    const [first, second] = [await prober.variant.probe(1), await prober.variant.probe(2)];
    if (hasNoDepth(`${first.setup}\n${first.type}`)) return;
    const outcome = this.#observations.get(failed ?? 0)?.outcome;
    const levelsOff = await findLevelsOff({
      deepest: Math.min(passed, this.#plan.deepestExamined ?? passed),
      endsInLimit: isCompilerLimit(outcome) || isApproximate(outcome),
      growsInSetup: first.setup !== second.setup || first.type === undefined,
      sample: (depth) => this.#sample(worker, depth),
    });
    if (!levelsOff) return;
    const doubt = await this.#doubtOn(worker, levelsOff);
    if (doubt)
      prober.warnings.push(
        `${idOf(prober.variant)} compiles on ${worker.compiler.version}, but ${doubt}. Name that part in the expression to measure it.`,
      );
    else this.#levelsOff = levelsOff;
  }

  /** Why a result that stops changing may be no sign that the type levels off. */
  async #doubtOn(worker: Worker, levelsOff: number): Promise<string | undefined> {
    const { prober } = this;
    if (prober.reading?.keepsSealed) return undefined;
    if (levelsOff === 1 && prober.reading?.hasUnread)
      return "a part of its result was not read, such as an overload or an inherited method";
    const holdsError = async (depth: number): Promise<boolean> =>
      (await this.#sample(worker, depth))?.holdsError ?? false;
    const isSilentLimit = (await holdsError(Math.min(levelsOff + 1, this.bracket.passed))) && !(await holdsError(1));
    return isSilentLimit
      ? `from about depth ${levelsOff} a part of its result that no probe reads hits a limit`
      : undefined;
  }

  result(compiler: string): Result {
    const { variant, verified } = this.prober;
    const { passed, failed } = this.bracket;
    const verdict = this.#observations.get(failed ?? 0)?.verdict;
    let failure: Failure | null = null;
    if (verdict && failed) {
      const { outcome, code, stage, message } = verdict;
      failure = { depth: failed, outcome, code, stage, message, approximate: isApproximate(outcome) };
    }
    const probes = this.probes.map(({ depth, outcome, instantiations, milliseconds }) => ({
      depth,
      outcome,
      instantiations,
      milliseconds: Math.round(milliseconds * 10) / 10,
    }));
    const { pattern, name, order } = variant;
    return {
      pattern,
      variant: name,
      compiler,
      deepest: passed,
      verified,
      failure,
      probes,
      order,
      ...(this.prober.reading && !variant.keepsSealed && { readsSealed: true }),
      ...(variant.hasOneDepth && { hasOneDepth: true }),
      ...(this.#levelsOff && { levelsOff: this.#levelsOff }),
      ...(this.#isExponential && { isExponential: true }),
    };
  }

  #next(bracket: Bracket = this.bracket): number | undefined {
    const { ceiling, expected } = this.#plan;
    const hints = expected ? [expected, this.#plan.isExpectedRough ? stepPast(expected) : expected + 1] : [];
    if (bracket.failed === undefined) hints.push(...CLIMB);
    // A leap to the compiler's constants pays only while probes stay affordable and the compiler answers.
    const growth = this.isGuidedByCounts ? growthOf(this.probes.filter(({ depth }) => depth <= TOP_RUNG)) : undefined;
    const isSteep = growth === "cubic" || growth === "polynomial" || growth === "exponential";
    const isSilent = isApproximate(this.#observations.get(bracket.failed ?? 0)?.outcome);
    if (!isSilent && !(isSteep && bracket.failed === undefined)) {
      // What stays cheap mostly reaches the ceiling, which then takes one probe.
      const isCheap = growth === "constant" || growth === "linear";
      if (isCheap && bracket.failed === undefined) hints.push(DEFAULT_MAX_DEPTH);
      hints.push(...LIKELY_EDGES);
    }
    const depth = nextDepth(bracket, { ceiling, hints });
    return depth && this.#inTime(depth, bracket);
  }

  #inTime(depth: number, bracket: Bracket): number | undefined {
    const { timeoutSeconds, expected } = this.#plan;
    // A recorded limit that the compiler set is confirmed exactly, however long that takes.
    if (
      !timeoutSeconds ||
      (bracket.failed === undefined && expected && depth <= expected + 1 && !this.#plan.isExpectedRough)
    )
      return depth;
    return withinTime(depth, bracket, this.probes, timeoutSeconds * 1000);
  }
}
