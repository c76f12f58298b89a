import type { Session } from "../../engine/session.js";
import type { Compiler } from "../../model/compiler.js";
import type { Change, CheckSummary, Problem, Report, Result } from "../../model/report.js";
import { resultId, sortChanges } from "../../model/results.js";
import { groupBy, unique } from "../../support/collections.js";
import { displayPath } from "../../support/paths.js";
import { someOf } from "../../support/text.js";
import { compareVersions } from "../../support/versions.js";
import { smallDepthFor } from "../compare/variant-reader.js";
import type { Plan } from "../measure/measurement.js";
import { ceilingFor, type RunRequest, runVariants } from "../measure/run.js";
import type { Workload } from "../measure/workload.js";
import { idOf, type Variant } from "../variant.js";
import { compareBeside, compareCounts, compareLimits, isUnder, type LimitChange, sharesOwnCounts } from "./compare.js";
import { compareCases, compareExamples } from "./compare-results.js";
import { hasLostResults } from "./digests.js";
import { type Entry, entryFor, limitOf } from "./entry.js";
import { Recorder, sharesResultsWith } from "./record.js";

export interface GateRules extends Pick<RunRequest, "countAll" | "onPrepared">, Pick<Plan, "deepestExamined"> {
  /** What to compare with. Without it, only `minDepth` is checked. */
  reference?: Entry[];
  tolerancePercent: number;
  /** Whether an entry's variant no longer exists, as far as this run should say. */
  isGone(id: string): boolean;
  /** The reference has no examples, as the caller compares the results itself. */
  skipsExamples?: boolean;
}

type Measured = Pick<Workload, "variants" | "compilers" | "problems">;

export type CheckedReport = Report & { check: CheckSummary };

export class Gate {
  readonly #session: Session;
  readonly #workload: Measured;
  readonly #rules: GateRules;
  readonly #recorder: Recorder;
  readonly #entries: Map<string, Entry[]>;
  readonly #variants: Map<string, Variant>;
  /** The ids of those whose probe reads its result. */
  readonly #read = new Set<string>();
  readonly #readings: Pick<RunRequest, "withCases" | "record"> = {
    withCases: true,
    record: async (prober, worker, deepest) => {
      const id = idOf(prober.variant);
      if (prober.reading) this.#read.add(id);
      const before = this.#before(id, worker.compiler.version);
      return before ? this.#recorder.recordOf(prober, worker, deepest, before) : {};
    },
  };

  constructor(session: Session, workload: Measured, rules: GateRules) {
    this.#session = session;
    this.#workload = workload;
    this.#rules = rules;
    this.#recorder = new Recorder(session, rules.skipsExamples ? "none" : "all");
    this.#entries = groupBy(rules.reference ?? [], resultId);
    this.#variants = new Map(workload.variants.map((variant) => [idOf(variant), variant]));
  }

  async run(): Promise<CheckedReport> {
    const plan = (variant: Variant, compiler: Compiler): Partial<Plan> => this.#plan(variant, compiler);
    const report = await runVariants(this.#session, {
      ...this.#workload,
      ...this.#readings,
      plan,
      countAll: this.#rules.countAll,
      onPrepared: this.#rules.onPrepared,
    });
    const results: Result[] = [];
    for (const result of report.results) results.push(await this.#retryTimeout(result));

    const changes = sortChanges([...results.flatMap((result) => this.#changesIn(result)), ...this.#gone()]);
    const unfinished = this.#session.isAborted ? (report.unfinished ?? []) : undefined;
    const passed = !unfinished && report.problems.length === 0 && !changes.some(({ fails }) => fails);
    const comparisons = this.#workload.compilers.map(({ version }) => ({
      compiler: version,
      with: unique([...this.#variants.keys()].flatMap((id) => this.#before(id, version)?.compiler ?? [])).sort(
        compareVersions,
      ),
    }));
    const warnings = unique([
      ...report.warnings,
      ...results.flatMap((result) => [
        ...this.#blindSpots(result),
        ...this.#unrecorded(result),
        ...this.#uncomparedCost(result),
      ]),
      ...this.#unguardedResults(results),
    ]);
    return { ...report, results, warnings, unfinished, check: { passed, comparisons, changes, advice: [] } };
  }

  #before(id: string, compiler: string): Entry | undefined {
    return entryFor(this.#entries.get(id) ?? [], compiler);
  }

  /** Goes straight to the recorded depths and the recorded limit, and deep enough to see all that is promised. */
  #plan(variant: Variant, { version }: Compiler): Partial<Plan> {
    const before = this.#before(idOf(variant), version);
    const promised = Math.max(variant.minDepth ?? 0, variant.maxDepth ? 0 : (before?.deepest ?? 0));
    const ceiling = this.#session.options.maxDepth ?? Math.max(ceilingFor(variant, this.#session), promised);
    const addsUndefined = before && !before.readsExactOptional;
    if (!before?.deepest) return { ceiling, addsUndefined };
    return {
      ceiling,
      addsUndefined,
      deepestExamined: this.#rules.deepestExamined,
      keepsSealed: !before.readsSealed,
      expected: before.deepest,
      isExpectedRough: before.outcome === "timeout" || before.outcome === "out-of-memory",
      rungs: Object.keys(before.instantiations).map(Number),
    };
  }

  /** A busy machine must not fail the gate, so the probe gets another try with nothing of ours beside it. */
  async #retryTimeout(result: Result): Promise<Result> {
    const failsByTimeout = result.failure?.outcome === "timeout" && this.#changesIn(result).some(({ fails }) => fails);
    const variant = this.#variants.get(resultId(result));
    const compiler = this.#workload.compilers.find(({ version }) => version === result.compiler);
    if (!failsByTimeout || !variant || !compiler || this.#session.isAborted) return result;
    this.#session.notify(`${idOf(variant)} timed out at depth ${result.failure?.depth}. Trying again alone.`);
    const planned = this.#plan(variant, compiler);
    const plan = (): Partial<Plan> => ({
      ...planned,
      expected: result.deepest,
      isExpectedRough: true,
      alone: true,
    });
    const { results } = await runVariants(this.#session, {
      variants: [variant],
      compilers: [compiler],
      ...this.#readings,
      plan,
    });
    return results[0] ?? result;
  }

  #changesIn(result: Result): Change[] {
    const { pattern, variant: name, compiler } = result;
    const variant = this.#variants.get(resultId(result));
    const entry = this.#before(resultId(result), compiler);
    const after = limitOf(result);
    const { tolerancePercent } = this.#rules;
    const findings: LimitChange[] = compareCases(entry, after, tolerancePercent);
    if (entry && !result.hasOneDepth) {
      findings.push(...compareLimits(entry, after, tolerancePercent, this.#read.has(resultId(result))));
      findings.push(...compareExamples(entry, after));
    }
    if (!entry && this.#rules.reference) findings.push({ kind: "new", fails: false, depth: null });
    if (variant?.minDepth && isUnder(variant.minDepth, after)) {
      findings.push({ kind: "under-min-depth", fails: true, depth: variant.minDepth });
    }
    const file = variant?.file && !variant.builtin ? displayPath(variant.file) : null;
    const before = entry ? withoutNames(entry) : null;
    return findings.map((finding) => ({ ...finding, pattern, variant: name, compiler, before, after, file }));
  }

  #gone(): Change[] {
    const ids = [...this.#entries.keys()].filter(this.#rules.isGone);
    return this.#workload.compilers.flatMap(({ version: compiler }) =>
      ids.map((id): Change => {
        const entry = this.#before(id, compiler) as Entry;
        const { pattern, variant } = entry;
        const sides = { before: withoutNames(entry), after: null };
        return { kind: "gone", fails: true, depth: null, pattern, variant, compiler, ...sides, file: null };
      }),
    );
  }

  /** What would fail the gate, had the baseline not been written before such things were recorded. */
  #unrecorded(result: Result): string[] {
    const entry = this.#before(resultId(result), result.compiler);
    if (!entry || entry.limitErrors) return [];
    return compareBeside(entry, limitOf(result)).map(({ limitErrors }) => {
      const found = limitErrors
        ? `imports limit errors (${limitErrors.map(({ file, line, code }) => `TS${code} at ${file}:${line}`).join(", ")})`
        : `is capped at ${result.levelsOff}`;
      return `${resultId(result)} ${found} on ${result.compiler}. The baseline is too old to say whether that is new: write it again.`;
    });
  }

  /** Growth that may be the probe's own, and so fails nothing. */
  #uncomparedCost(result: Result): string[] {
    const id = resultId(result);
    const [entry, after] = [this.#before(id, result.compiler), limitOf(result)];
    if (!entry || entry.compiler === result.compiler || !this.#read.has(id) || sharesOwnCounts(entry, after)) return [];
    const growth = compareCounts(entry.instantiations, after.instantiations, this.#rules.tolerancePercent);
    if (!growth?.fails || result.hasOneDepth) return [];
    const remedy = entry.ownInstantiations
      ? ""
      : ` If the baseline is from an earlier release, write it again on ${entry.compiler}.`;
    return [
      `The probe of ${id} costs ${growth.counts?.join(" → ")} instantiations from ${entry.compiler} to ${result.compiler}. That may be the probe's own reading, as there is no count of the type alone for both, so it is not gated.${remedy}`,
    ];
  }

  /** Where a changed result would pass. */
  #unguardedResults(results: Result[]): string[] {
    const reasonFor = (result: Result): string | undefined => {
      const entry = this.#before(resultId(result), result.compiler);
      if (!entry || (!result.cases && (entry.deepest === 0 || result.deepest === 0))) return undefined;
      if (result.cases?.some(({ name }) => !entry.cases?.some((old) => old.name === name))) {
        return "the baseline lacks some of the cases. Run `baseline` again";
      }
      if (result.cases?.some(({ outcome, digest }) => outcome === "resolved" && !digest))
        return "a case is too large to read";
      if (result.hasOneDepth || this.#rules.skipsExamples || result.deepest < smallDepthFor(entry.deepest))
        return undefined;
      if (!entry.examples)
        return "the baseline has none. Run `baseline` again, which records them where the probe has a `type`";
      if (!result.examples) return "the probe has changed, or the compiler did not answer. Run `baseline` again";
      if (!entry.examples.some(({ digest }) => digest)) return "they are endless, or too large to read";
      if (!entry.generated || !sharesResultsWith(entry, result.compiler)) return undefined;
      if (!result.generated) return "the baseline's generated inputs are another release's. Run `baseline` again";
      return hasLostResults(entry.generated, result.generated)
        ? "the compiler did not answer on some generated inputs, or their results have become too large to read"
        : undefined;
    };
    return [...groupBy(results, reasonFor)].flatMap(([reason, alike]) =>
      reason ? `The results of ${someOf(unique(alike.map(resultId)))} are not guarded: ${reason}.` : [],
    );
  }

  /** What a low --max-depth kept from being checked. */
  #blindSpots(result: Result): string[] {
    if (result.failure) return [];
    const id = resultId(result);
    const minDepth = this.#variants.get(id)?.minDepth ?? 0;
    const counted = Object.keys(this.#before(id, result.compiler)?.instantiations ?? {}).map(Number);
    return [
      ...(minDepth > result.deepest ? [`${id}: its minDepth of ${minDepth} was checked only up to --max-depth.`] : []),
      ...(counted.some((depth) => depth > result.deepest)
        ? ["Instantiations that were recorded deeper than --max-depth were not compared."]
        : []),
    ];
  }
}

function withoutNames({ pattern, variant, ...limit }: Entry): Change["before"] {
  return limit;
}

/** A variant that used to work and no longer compiles has regressed. Any other problem is bad input. */
export function unexplainedProblems({ problems, check }: Report): Problem[] {
  const regressed = (check?.changes ?? []).filter(({ kind }) => kind === "shallower" || kind === "result");
  return problems.filter((problem) =>
    regressed.every(({ pattern, variant }) => pattern !== problem.pattern || variant !== problem.variant),
  );
}
