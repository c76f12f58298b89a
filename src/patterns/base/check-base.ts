// Measures what a change reaches, on the base and after it, and compares their limits, costs and results.

import { bundledCompiler } from "../../engine/compilers/installed.js";
import type { Session } from "../../engine/session.js";
import type { Compiler } from "../../model/compiler.js";
import { ACCEPTED_BY, type BaseSummary, type Change, type Result, type Shard } from "../../model/report.js";
import { ENOUGH_INPUTS, resultId, sortChanges } from "../../model/results.js";
import { type CheckedReport, Gate } from "../baselines/check.js";
import { entryOf } from "../baselines/entry.js";
import { recording } from "../baselines/record.js";
import type { Plan } from "../measure/measurement.js";
import type { Prober } from "../measure/prober.js";
import { runVariants } from "../measure/run.js";
import type { Workload } from "../measure/workload.js";
import { withoutMisfits } from "../scan/misfits.js";
import { idOf } from "../variant.js";
import { type Measured, ResultComparer, type ResultComparison } from "./compare-results.js";
import { exportSubjects } from "./export-subjects.js";
import { patternSubjects } from "./pattern-subjects.js";
import type { Sides } from "./side.js";
import type { Subject, Subjects } from "./subjects.js";

export interface BaseRequest extends Pick<BaseSummary, "revision" | "commit" | "accepted"> {
  sides: Sides;
  compilers: Compiler[];
  /** The variants of pattern files, or else the modules to scan, which may be none. */
  scope: { workload: Workload } | { modules: string[] };
  tolerancePercent: number;
  shard?: Shard;
  countAll?: boolean;
}

/** As in a scan, but with a rung at each depth whose cost may be the one that is compared. */
const EXPORT_PLAN: Partial<Plan> = { rungs: [1, 2, 4, 8, 16, 32], countsOnce: true, deepestExamined: 128 };

class BaseCheck {
  readonly #session: Session;
  readonly #request: BaseRequest;
  readonly #subjects: Subjects;
  readonly #probers: Sides<Map<string, Prober>> = { before: new Map(), after: new Map() };
  readonly #uncompared: BaseSummary["uncompared"] = [];
  #inputsCompared = 0;

  constructor(session: Session, request: BaseRequest, subjects: Subjects) {
    this.#session = session;
    this.#request = request;
    this.#subjects = subjects;
  }

  async run(): Promise<CheckedReport> {
    const { sides, compilers, revision, commit, accepted } = this.#request;
    const { kind, total, reached, notRecursive } = this.#subjects;
    const before = await this.#measureBase();
    const gated = await this.#gate(before);
    const found = [...gated.check.changes, ...this.#comingsAndGoings()];
    try {
      for (const compiler of compilers) found.push(...(await this.#changedResults(compiler, before, gated.results)));
    } catch (error) {
      if (!this.#session.isAborted) throw error;
    }
    const changes = sortChanges(found.map((change) => this.#placed(this.#judged(change))));
    // An expression that no longer compiles is among the changes, and is no fault in a file of the user's.
    const problems = gated.problems.filter(({ variant }) => kind === "variants" || variant === undefined);
    const unfinished = this.#session.isAborted ? (gated.unfinished ?? []) : undefined;
    const passed = !unfinished && problems.length === 0 && !changes.some(({ fails }) => fails);
    const counts = { total, reached, inputsCompared: this.#inputsCompared };
    const base = { revision, commit, accepted, kind, ...counts, notRecursive, uncompared: this.#uncompared };
    const comparisons = compilers.map(({ version }) => ({ compiler: version, with: [version] }));
    return sides.after.moved({
      ...gated,
      problems,
      unfinished,
      check: { passed, comparisons, changes, advice: [], base },
    });
  }

  get #isScan(): boolean {
    return this.#subjects.kind === "exports";
  }

  /** Without the variants that do not compile there, or that a scan would leave out. */
  async #measureBase(): Promise<Result[]> {
    const session = this.#session;
    const variants = this.#subjects.chosen.flatMap(({ variants }) => variants.before);
    const earlierWarnings = [...session.warnings];
    const report = await runVariants(session, {
      variants,
      compilers: this.#request.compilers,
      ...recording(session, "none"),
      plan: () => (this.#isScan ? EXPORT_PLAN : {}),
      onPrepared: (prober) => this.#probers.before.set(idOf(prober.variant), prober),
    });
    // What is still true of them is said again for the other side.
    for (const warning of session.warnings) if (!earlierWarnings.includes(warning)) session.warnings.delete(warning);
    if (this.#isScan) return withoutMisfits(report, { variants, unmeasured: [], from: new Map() }).results;
    return report.results.filter(({ deepest, failure }) => deepest > 0 || failure?.outcome !== "error");
  }

  #gate(before: Result[]): Promise<CheckedReport> {
    const { sides, compilers, tolerancePercent, countAll } = this.#request;
    const fitting = new Set(before.map(resultId));
    const variants = this.#subjects.chosen
      .flatMap(({ variants }) => variants.after)
      .filter((variant) => !this.#isScan || fitting.has(idOf(variant)));
    return new Gate(
      this.#session,
      { variants, compilers, problems: this.#subjects.problems },
      {
        reference: sides.before.moved(before.map(entryOf), sides.after),
        tolerancePercent,
        isGone: () => false,
        countAll,
        skipsExamples: true,
        deepestExamined: this.#isScan ? EXPORT_PLAN.deepestExamined : undefined,
        onPrepared: (prober) => this.#probers.after.set(idOf(prober.variant), prober),
      },
    ).run();
  }

  async #changedResults(compiler: Compiler, before: Result[], after: Result[]): Promise<Change[]> {
    const { chosen } = this.#subjects;
    if (chosen.length === 0) return [];
    const resultOf = (results: Result[], id: string): Result | undefined =>
      results.find((result) => resultId(result) === id && result.compiler === compiler.version);
    const measured = new Map<string, Measured>();
    for (const [id, prober] of this.#probers.after) {
      const [old, was, now] = [this.#probers.before.get(id), resultOf(before, id), resultOf(after, id)];
      const deepest = Math.min(was?.deepest ?? 0, now?.deepest ?? 0);
      if (old && deepest > 0) measured.set(id, { probers: { before: old, after: prober }, deepest });
    }
    const pool = await this.#session.probeWorkers.poolFor(compiler);
    const comparisons = await new ResultComparer(this.#session).compare(pool, chosen, measured);
    return [...comparisons].flatMap(([subject, comparison]) => {
      this.#noteCoverage(subject, comparison, measured);
      return comparison.change ? { ...bareChange("result", subject, compiler), ...comparison.change } : [];
    });
  }

  #noteCoverage(
    subject: Subject,
    { change, inputsCompared, unanswered }: ResultComparison,
    measured: Map<string, Measured>,
  ): void {
    this.#inputsCompared += inputsCompared;
    const hasInputs =
      this.#isScan || subject.variants.after.some((variant) => !variant.hasOneDepth && measured.has(idOf(variant)));
    const name = this.#isScan ? subject.name : `${subject.pattern}/${subject.name}`;
    if (change || !hasInputs || this.#uncompared.some((each) => each.name === name)) return;
    if (unanswered) this.#uncompared.push({ name, reason: `Some inputs were left out. ${unanswered}` });
    else if (inputsCompared < ENOUGH_INPUTS)
      this.#uncompared.push({ name, reason: "Too few generated inputs gave a result that can be read." });
  }

  /** These belong to no shard, so the first speaks for them. */
  #comingsAndGoings(): Change[] {
    const { compilers, shard } = this.#request;
    const { gone, added } = this.#subjects;
    if ((shard?.index ?? 1) !== 1) return [];
    const compiler = compilers.at(-1) as Compiler;
    return [
      ...gone.map(({ name, renamedTo }) => ({ ...bareChange("gone", { pattern: name, name }, compiler), renamedTo })),
      ...added.map((name) => ({ ...bareChange("new", { pattern: name, name }, compiler), fails: false })),
    ];
  }

  #judged(change: Change): Change {
    const trailer = ACCEPTED_BY[change.kind];
    return change.fails && trailer && this.#request.accepted[trailer]
      ? { ...change, fails: false, isAccepted: true }
      : change;
  }

  #placed(change: Change): Change {
    return { ...change, ...this.#subjects.chosen.find(({ pattern }) => pattern === change.pattern)?.edit };
  }
}

function bareChange(
  kind: Change["kind"],
  { pattern, name }: Pick<Subject, "pattern" | "name">,
  { version }: Compiler,
): Change {
  return {
    kind,
    fails: true,
    pattern,
    variant: name,
    compiler: version,
    before: null,
    after: null,
    depth: null,
    file: null,
  };
}

export async function checkAgainstBase(session: Session, request: BaseRequest): Promise<CheckedReport> {
  const { sides, scope, shard } = request;
  // As in a scan, the bundled compiler gives every `--ts` and every shard the same subjects and expressions.
  const pool = await session.probeWorkers.poolFor(bundledCompiler());
  const subjects =
    "workload" in scope
      ? await patternSubjects(session, sides, scope.workload, pool, shard)
      : await exportSubjects(session, sides, scope.modules, pool, shard);
  return new BaseCheck(session, request, subjects).run();
}
