import type { FileTexts } from "../../check/state.js";
import type { Session } from "../../engine/session.js";
import type { Worker } from "../../engine/workers/worker.js";
import { circleAt, needsOf } from "../../experiments/lift.js";
import type { Compiler } from "../../model/compiler.js";
import { LADDER } from "../../model/depths.js";
import { limitIn } from "../../model/limits.js";
import { depthText, headline, isCompilerLimit, outcomeLabel, usefulDepth } from "../../model/outcomes.js";
import type { Place } from "../../model/program.js";
import type { Focus, Gauging } from "../../model/readings.js";
import type { Result } from "../../model/report.js";
import { problemMessage } from "../../patterns/measure/broken.js";
import { measureOne } from "../../patterns/measure/measure-one.js";
import { proberFor } from "../../patterns/measure/probers.js";
import type { Variant } from "../../patterns/variant.js";
import type { SyntaxOutline } from "../../source/tree.js";
import type { Budget } from "../../support/budget.js";
import { range, unique } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { isInPackage, portablePath } from "../../support/paths.js";
import { listOfWords, truncate } from "../../support/text.js";
import type { Cause, Diagnosis } from "../causes/cause.js";
import { shownMark } from "../causes/cause.js";
import type { Gaugeable } from "../causes/evidence.js";
import { gaveUpIn, type Measured, type Status } from "../causes/evidence.js";
import { describeComparison } from "../fixes/rewrites/compare-rewrite.js";
import type { RepairOutcome, Rewritable } from "../fixes/rewrites/repair.js";
import { describeRefusal, Repairer } from "../fixes/rewrites/repair.js";
import type { Inquiry } from "../inquiry.js";
import { findOwnCap } from "../triggers/own-cap.js";
import type { Trigger } from "../triggers/trigger.js";
import { ProbeProject, withPatch } from "./probe-project.js";
import type { Subject } from "./subject.js";

/** The compilers' limit on nesting. A type that goes deeper has got past it. */
const PAST_NESTING = 100;
const EVERY_DEPTH_UP_TO = 100;

/** A variant or an expression, explained for the author of its type. */
export class PatternSubject implements Subject, Rewritable {
  readonly gaugeable: Gaugeable = this;
  readonly session: Session;
  readonly compiler: Compiler;
  readonly probeProject: ProbeProject;
  readonly #inquiry: Inquiry;
  readonly #variant: Variant;
  readonly #originals = new Map<number, string | undefined>();

  #repair: Promise<RepairOutcome> | undefined;
  #result: Result | undefined;

  constructor(inquiry: Inquiry, variant: Variant, compiler: Compiler) {
    this.session = inquiry.session;
    this.compiler = compiler;
    this.probeProject = new ProbeProject(inquiry.session, compiler, variant, variant.probe);
    this.#inquiry = inquiry;
    this.#variant = variant;
  }

  async stand(): Promise<Status> {
    const status = await this.measure({});
    const { outcome, code = null, message = "" } = status.error ?? {};
    this.#inquiry.add({ headline: status.headline, error: outcome ? { outcome, code, message } : null });
    return status;
  }

  async findTrigger(_: Budget, gauged: Promise<Diagnosis>): Promise<Trigger | undefined> {
    const { status, gaveUp, recursion } = await gauged;
    const outcome = status.error?.outcome;
    const mayHaveCap = !gaveUp && (status.levelsOff || outcome === "wrong-result" || outcome === "error");
    return mayHaveCap ? findOwnCap(this.probeProject, this.#variant, recursion, status) : undefined;
  }

  async describe({ status, detail, gaugedWith, compiler, reading, gaveUp }: Diagnosis, cause: Cause): Promise<void> {
    const { error, levelsOff } = status;
    const code = error?.code ? `TS${error.code}` : "";
    const lead = error?.depth ? `Depth ${error.depth} fails${code && ` with ${code}`}: ` : code && `${code}: `;
    const isFromStandIn = gaugedWith && gaugedWith !== compiler && (reading?.isHit || gaveUp || !error) && !levelsOff;
    this.#inquiry.add({
      limit: cause.limit
        ? `${error || levelsOff || gaveUp ? "The" : "The nearest"} limit: ${cause.limit}`
        : "No limit was hit",
      why: [
        ...(error ? [`${lead}${truncate(error.message, 150)}${detail ? ` ${truncate(detail, 150)}` : ""}`] : []),
        ...cause.facts,
        ...(cause.details ?? []),
        ...(isFromStandIn ? [`The gauges are those of TypeScript ${gaugedWith}.`] : []),
      ],
      marks: cause.marks.map(shownMark),
      advice: cause.advice,
    });
  }

  async findFixes(diagnosis: Diagnosis, cause: Cause): Promise<void> {
    if (!cause.isRewritable) return;
    const inquiry = this.#inquiry;
    const { status, recursion } = diagnosis;
    this.#repair ??= new Repairer(this, status, recursion).run(diagnosis);
    const outcome = this.#repair;
    const { repair, refusal } = (await inquiry.step("a rewrite", () => outcome)) ?? {};
    if (refusal) inquiry.note(describeRefusal(refusal, recursion));
    if (!repair) return;
    // Where the cause had no advice of its own that applies, the patch is the advice.
    if (recursion.openSpans.length === 0) inquiry.add({ advice: undefined });
    const { note, differences } = describeComparison(repair.comparison);
    inquiry.rewritten = { probeProject: this.probeProject, recursion, repair };
    inquiry.setFixes([
      {
        kind: "rewrite",
        place: Object.keys(repair.patch).some(isInPackage) ? "package" : "code",
        title: `${listOfWords(repair.titles)}: ${status.text} → ${repair.status.text}`,
        notes: ["The changed files compile with no new error.", this.#describeProof(status, repair.status), note],
        differences,
        patch: repair.patch,
      },
    ]);
  }

  outline(patch: FileTexts, lines: Place[]): Promise<SyntaxOutline> {
    return this.probeProject.outline(patch, lines);
  }

  faultIn(patch: FileTexts, files: string[]): Promise<string | undefined> {
    return this.probeProject.faultIn(patch, files);
  }

  async measure(patch: FileTexts): Promise<Status> {
    const { session, compiler } = this;
    const variant = this.#variant;
    const result = await measureOne(session, withPatch(variant, patch), compiler, {}, ({ imports }) => {
      this.probeProject.imports = imports;
    });
    const { failure, levelsOff, deepest, verified } = result;
    const isOriginal = this.#result === undefined;
    this.#result ??= result;
    if (isOriginal && (failure?.outcome === "unsupported" || (failure?.outcome === "error" && failure.depth === 1))) {
      throw new UserError(problemMessage(variant, failure.message));
    }
    const verdict = failure ? outcomeLabel(failure.outcome) : "resolves";
    const depth = usefulDepth(result);
    const onlyTradesTheError = failure?.approximate && depth < 2 * this.#result.deepest;
    const mismatch =
      verified && failure?.outcome === "wrong-result"
        ? `at depth ${failure.depth} it does not meet \`equals\``
        : undefined;
    return {
      text: variant.hasOneDepth ? verdict : levelsOff ? headline(result) : depthText(deepest, failure?.outcome),
      headline: variant.hasOneDepth ? verdict : headline(result),
      score: depth,
      isSettled: !failure || depth > PAST_NESTING,
      error: levelsOff
        ? undefined
        : ((failure && { ...failure, depth: variant.hasOneDepth ? undefined : failure.depth }) ?? undefined),
      levelsOff,
      depth,
      fault: onlyTradesTheError
        ? `it only trades the error for a compiler that does not answer (${headline(result)})`
        : mismatch,
    };
  }

  async gauge(patch: FileTexts, status: Status, isBrief: boolean): Promise<Measured> {
    const copy = await this.session.copyWithGauges(this.compiler);
    return this.session.workers.use(copy, "experiments", (worker) => this.#gaugeOn(worker, patch, status, isBrief));
  }

  async #gaugeOn(
    worker: Worker,
    patch: FileTexts,
    { error, levelsOff, depth = 0 }: Status,
    isBrief: boolean,
  ): Promise<Measured> {
    const { session } = this;
    const variant = this.#variant;
    const prober = await proberFor(session, withPatch(variant, patch), worker);
    await prober.prepare(worker);
    const files = [...prober.checkedFiles, prober.probeFile];
    const gaugeAt = async (at: number, focus?: Focus): Promise<Gauging> =>
      worker.ask("readGauges", await prober.programAt(at), files, focus);
    const failing = error || levelsOff ? depth + 1 : depth;
    const gauging = await gaugeAt(failing);

    // The files that are checked first may have limit errors of their own, which decide nothing.
    const isBeside = ({ file = "", line }: { file?: string; line: number }): boolean =>
      this.#result?.limitErrors?.some(
        (other) => other.file === portablePath(file, session.cwd) && other.line === line,
      ) ?? false;
    const readings = gauging.readings.filter(
      (reading) => !isBeside(reading) && (reading.isHit || reading.file === prober.probeFile),
    );
    const inDeclaration = error?.stage === "declaration";
    const hits = readings.filter(({ isHit }) => isHit);
    const reading = hits.find(({ file }) => (file !== prober.probeFile) === inDeclaration) ?? hits[0] ?? readings[0];
    const errors = gauging.diagnostics.filter((diagnostic) => !isBeside(diagnostic));
    const circular = errors.find((diagnostic) => limitIn(diagnostic)?.outcome === "circular");
    const measured: Measured = {
      gaugedWith: worker.compiler.version,
      limits: gauging.limits,
      reading,
      circle: circular && (circleAt(gauging, { file: circular.file ?? "", line: circular.line }) ?? gauging.circles[0]),
      detail: errors.find(({ code, file }) => code === error?.code && file === prober.probeFile)?.nested.at(-1)
        ?.message,
    };
    if (isBrief) return measured;
    if (reading?.isHit && isCompilerLimit(error?.outcome)) {
      const { needs, cycle } = await needsOf((focus) => gaugeAt(failing, focus), reading, reading.gauge);
      // A finite walk of a cycle meets the cycle too, but only an endless one is its fault.
      return {
        ...measured,
        needs,
        reading: { ...reading, cycle: needs === "endless" ? (cycle ?? reading.cycle) : undefined },
      };
    }
    const gaveUp = gaveUpIn({ ...gauging, readings });
    const wasSound =
      gaveUp &&
      (depth === 0 ||
        !gaveUpIn({
          ...gauging,
          readings: (await gaugeAt(Math.max(1, depth - 1))).readings.filter(({ file }) => file === prober.probeFile),
        }));
    return { ...measured, gaveUp: wasSound ? gaveUp : undefined };
  }

  async differenceFrom(
    { depth: deepest = 0 }: Status,
    patch: FileTexts,
    isThorough: boolean,
  ): Promise<string | undefined> {
    const { probeProject } = this;
    const wanted = isThorough ? [...range(1, EVERY_DEPTH_UP_TO), ...LADDER, deepest] : [1, 2, 3];
    for (const depth of unique(wanted).filter((each) => each >= 1 && each <= deepest)) {
      const probe = await this.#variant.probe(depth);
      if (probe.type === undefined) return undefined;
      if (!this.#originals.has(depth)) this.#originals.set(depth, await probeProject.digestOf(probe, depth, {}));
      const [before, after] = [this.#originals.get(depth), await probeProject.digestOf(probe, depth, patch)];
      if (before === undefined || after === undefined) return `at depth ${depth} its result is too large to compare`;
      if (before !== after) return `at depth ${depth} it gives another result than the original`;
    }
    return undefined;
  }

  /** What the proof covers, as a sentence. */
  #describeProof({ depth = 0 }: Status, patched: Status): string {
    const isCompared = [...this.#originals.values()].length > 0;
    const where = this.#variant.hasOneDepth
      ? ""
      : depth > EVERY_DEPTH_UP_TO
        ? ` at depths from 1 to ${depth}`
        : ` at every depth from 1 to ${depth}`;
    const same = isCompared ? `gives the original's result${where}, and ` : "";
    if (this.#variant.hasOneDepth) return `It ${same}resolves.`;
    return `It ${same}${this.#result?.verified ? "meets `equals`" : "resolves"} at the depths probed up to ${patched.depth}${this.#result?.verified ? "" : ", where nothing says what it should be"}.`;
  }
}
