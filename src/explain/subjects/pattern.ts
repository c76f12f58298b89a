import { circleAt, needsOf } from "../../experiments/lift.js";
import type { Patch } from "../../experiments/line.js";
import { problemMessage } from "../../measure/broken.js";
import { measureOne } from "../../measure/measure-one.js";
import { proberFor } from "../../measure/probers.js";
import { LADDER } from "../../model/depths.js";
import { limitIn } from "../../model/limits.js";
import { depthText, headline, isCompilerLimit, outcomeLabel, usefulDepth } from "../../model/outcomes.js";
import type { Gauging } from "../../model/readings.js";
import type { Result } from "../../model/report.js";
import { idOf } from "../../patterns/variant.js";
import { range, unique } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { portablePath } from "../../support/paths.js";
import { gaveUpIn, type Measured, type Standing, type Subject } from "../causes/evidence.js";
import { type Workbench, withPatch } from "./workbench.js";

/** The compilers' limit on nesting. A type that goes deeper has got past it. */
const PAST_NESTING = 100;
const EVERY_DEPTH_UP_TO = 100;

export class VariantSubject implements Subject {
  readonly name: string;
  readonly #bench: Workbench;
  readonly #originals = new Map<number, string | undefined>();
  #result: Result | undefined;

  constructor(bench: Workbench) {
    const { variant } = bench;
    this.name = variant.importFrom ? variant.name : idOf(variant);
    this.#bench = bench;
  }

  async measure(patch: Patch): Promise<Standing> {
    const { session, compiler, variant } = this.#bench;
    const result = await measureOne(session, withPatch(variant, patch), compiler, {}, ({ imports }) => {
      this.#bench.imports = imports;
    });
    const { failure, levelsOff, deepest, verified } = result;
    const isOriginal = this.#result === undefined;
    this.#result ??= result;
    if (isOriginal && (failure?.outcome === "unsupported" || (failure?.outcome === "error" && failure.depth === 1))) {
      throw new UserError(problemMessage(variant, failure.message));
    }
    const verdict = failure ? outcomeLabel(failure.outcome) : "resolves";
    const depth = usefulDepth(result);
    const isHollow = failure?.approximate && depth < 2 * this.#result.deepest;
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
      fault: isHollow ? `it only trades the error for a compiler that does not answer (${headline(result)})` : mismatch,
    };
  }

  async gauge(patch: Patch, { error, levelsOff, depth = 0 }: Standing, isBrief: boolean): Promise<Measured> {
    const { session, variant } = this.#bench;
    const worker = await this.#bench.gaugedWorker();
    const prober = await proberFor(session, withPatch(variant, patch), worker);
    await prober.prepare(worker);
    const files = [...prober.checkedFiles, prober.probeFile];
    const gaugeAt = async (at: number): Promise<Gauging> => worker.ask("readGauges", await prober.programAt(at), files);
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
      const { needs, cycle } = await needsOf(worker, await prober.programAt(failing), files, reading, reading.gauge);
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
    { depth: deepest = 0 }: Standing,
    patch: Patch,
    isThorough: boolean,
  ): Promise<string | undefined> {
    const bench = this.#bench;
    const wanted = isThorough ? [...range(1, EVERY_DEPTH_UP_TO), ...LADDER, deepest] : [1, 2, 3];
    for (const depth of unique(wanted).filter((each) => each >= 1 && each <= deepest)) {
      const probe = await bench.variant.probe(depth);
      if (probe.type === undefined) return undefined;
      if (!this.#originals.has(depth)) this.#originals.set(depth, (await bench.sample(probe, depth, {}))?.fingerprint);
      const [before, after] = [this.#originals.get(depth), (await bench.sample(probe, depth, patch))?.fingerprint];
      if (before === undefined || after === undefined) return `at depth ${depth} its result is too large to compare`;
      if (before !== after) return `at depth ${depth} it gives another result than the original`;
    }
    return undefined;
  }

  /** What the proof covers, as a sentence. */
  describeProof({ depth = 0 }: Standing, patched: Standing): string {
    const isCompared = [...this.#originals.values()].length > 0;
    const where = this.#bench.variant.hasOneDepth
      ? ""
      : depth > EVERY_DEPTH_UP_TO
        ? ` at depths from 1 to ${depth}`
        : ` at every depth from 1 to ${depth}`;
    const same = isCompared ? `gives the original's result${where}, and ` : "";
    if (this.#bench.variant.hasOneDepth) return `It ${same}resolves.`;
    return `It ${same}${this.#result?.verified ? "meets `equals`" : "resolves"} at the depths probed up to ${patched.depth}${this.#result?.verified ? "" : ", where nothing says what it should be"}.`;
  }
}
